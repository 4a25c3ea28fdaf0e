#version 330 core

uniform mat4 u_transform;  // from the unit square to the part of the ground that the shadow falls on

out vec2 v_at;

void main() {
    v_at = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    gl_Position = u_transform * vec4(v_at.x, 0.0, v_at.y, 1.0);
}
