<?xml version="1.0"?>
<!-- A six-axis arm with a spherical wrist, whose three axes X, Y and X are a gimbal. -->
<robot name="arm">
  <material name="shell"><color rgba="0.90 0.92 0.95 1"/></material>
  <material name="joint"><color rgba="0.38 0.41 0.88 1"/></material>
  <material name="steel"><color rgba="0.47 0.52 0.62 1"/></material>

  <link name="base">
    <visual><origin xyz="0 0 0.02" rpy="0 0 0"/><geometry><cylinder radius="0.23" length="0.04"/></geometry><material name="steel"/></visual>
    <visual><origin xyz="0 0 0.1" rpy="0 0 0"/><geometry><cylinder radius="0.16" length="0.12"/></geometry><material name="shell"/></visual>
  </link>
  <link name="turret">
    <visual><origin xyz="0 0 0.015" rpy="0 0 0"/><geometry><cylinder radius="0.165" length="0.03"/></geometry><material name="joint"/></visual>
    <visual><origin xyz="0 0 0.11" rpy="0 0 0"/><geometry><cylinder radius="0.12" length="0.16"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0 0.2" rpy="1.5708 0 0"/><geometry><cylinder radius="0.125" length="0.25"/></geometry><material name="shell"/></visual>
  </link>
  <link name="upper_arm">
    <visual><origin xyz="0 0.17 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.11" length="0.09"/></geometry><material name="joint"/></visual>
    <visual><origin xyz="0 0.17 0.3" rpy="0 0 0"/><geometry><box size="0.13 0.07 0.6"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0 0.17 0.6" rpy="1.5708 0 0"/><geometry><cylinder radius="0.09" length="0.09"/></geometry><material name="joint"/></visual>
  </link>
  <link name="forearm">
    <visual><origin xyz="0 0.025 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.095" length="0.2"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.12 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.065" length="0.44"/></geometry><material name="shell"/></visual>
  </link>
  <link name="wrist">
    <visual><origin xyz="0.015 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.068" length="0.03"/></geometry><material name="joint"/></visual>
    <visual><origin xyz="0.09 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.05" length="0.12"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.2 0.045 0" rpy="0 0 0"/><geometry><box size="0.14 0.016 0.07"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.2 -0.045 0" rpy="0 0 0"/><geometry><box size="0.14 0.016 0.07"/></geometry><material name="shell"/></visual>
  </link>
  <link name="hand">
    <visual><origin xyz="0 0 0" rpy="1.5708 0 0"/><geometry><cylinder radius="0.04" length="0.074"/></geometry><material name="joint"/></visual>
    <visual><origin xyz="0.055 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.028" length="0.07"/></geometry><material name="steel"/></visual>
  </link>
  <link name="flange">
    <visual><origin xyz="0.1 0 0" rpy="0 1.5708 0"/><geometry><cylinder radius="0.042" length="0.02"/></geometry><material name="joint"/></visual>
    <visual><origin xyz="0.122 0 0" rpy="0 0 0"/><geometry><box size="0.024 0.12 0.04"/></geometry><material name="shell"/></visual>
    <visual><origin xyz="0.175 0.048 0" rpy="0 0 0"/><geometry><box size="0.085 0.014 0.026"/></geometry><material name="steel"/></visual>
    <visual><origin xyz="0.175 -0.048 0" rpy="0 0 0"/><geometry><box size="0.085 0.014 0.026"/></geometry><material name="steel"/></visual>
  </link>
  <link name="tool"/>

  <joint name="waist" type="revolute">
    <parent link="base"/><child link="turret"/><origin xyz="0 0 0.16"/><axis xyz="0 0 1"/>
    <limit lower="-3.1416" upper="3.1416" effort="100" velocity="3"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/><child link="upper_arm"/><origin xyz="0 0 0.2"/><axis xyz="0 1 0"/>
    <limit lower="-1.5708" upper="1.5708" effort="100" velocity="3"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/><origin xyz="0 0 0.6"/><axis xyz="0 1 0"/>
    <limit lower="-1.309" upper="1.309" effort="100" velocity="3"/>
  </joint>
  <joint name="wrist_roll" type="revolute">
    <parent link="forearm"/><child link="wrist"/><origin xyz="0.34 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-3.4907" upper="3.4907" effort="100" velocity="3"/>
  </joint>
  <joint name="wrist_bend" type="revolute">
    <parent link="wrist"/><child link="hand"/><origin xyz="0.24 0 0"/><axis xyz="0 1 0"/>
    <limit lower="-2.0944" upper="2.0944" effort="100" velocity="3"/>
  </joint>
  <joint name="tool_roll" type="revolute">
    <parent link="hand"/><child link="flange"/><origin xyz="0 0 0"/><axis xyz="1 0 0"/>
    <limit lower="-3.4907" upper="3.4907" effort="100" velocity="3"/>
  </joint>
  <joint name="tool_mount" type="fixed">
    <parent link="flange"/><child link="tool"/><origin xyz="0.2 0 0"/>
  </joint>
</robot>
