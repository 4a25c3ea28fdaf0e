// SKINNED is defined for a mesh that joints move, and RIGID too if one joint moves each vertex.
#ifdef SKINNED
uniform sampler2D u_joints;  // a matrix's four columns in each row; uniforms would hold too few

mat4 joint(float number) {
    int row = int(number);
    return mat4(texelFetch(u_joints, ivec2(0, row), 0), texelFetch(u_joints, ivec2(1, row), 0),
                texelFetch(u_joints, ivec2(2, row), 0), texelFetch(u_joints, ivec2(3, row), 0));
}

mat4 skin(vec4 joints, vec4 weights) {
#ifdef RIGID
    return joint(joints.x);
#else
    return weights.x * joint(joints.x) + weights.y * joint(joints.y) + weights.z * joint(joints.z)
        + weights.w * joint(joints.w);
#endif
}
#endif
