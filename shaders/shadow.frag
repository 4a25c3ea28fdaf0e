#version 330 core

uniform sampler2D u_darkness;
uniform vec3 u_colour;

in vec2 v_at;

out vec4 f_colour;

void main() {
    f_colour = vec4(u_colour, texture(u_darkness, v_at).r);
}
