#version 330 core

uniform mat4 u_transform;
uniform float u_point_size;

in vec3 in_position;
in vec3 in_colour;

flat out vec3 v_colour;

void main() {
    gl_Position = u_transform * vec4(in_position, 1.0);
    gl_PointSize = u_point_size;
    v_colour = in_colour;
}
