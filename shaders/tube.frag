#version 330 core

#include "light.glsl"

flat in vec3 v_colour;
flat in vec2 v_along;
flat in vec4 v_shape;
flat in float v_is_rod;
noperspective in vec2 v_at;

out vec4 f_colour;

void main() {
    float share = clamp(v_at.x / v_shape.x, 0.0, 1.0);
    float radius = mix(v_shape.y, v_shape.z, share);
    float from_body = length(vec2(v_at.x - share * v_shape.x, v_at.y)) - radius;
    float from_cap = length(vec2(v_at.x * v_shape.w, v_at.y)) - v_shape.y;
    float cover = clamp(0.5 - (v_at.x < 0.0 ? from_cap : min(from_body, from_cap)), 0.0, 1.0);
    if (cover <= 0.0) discard;

    // A rod's ends are lit as balls.
    vec2 slope = vec2(v_is_rod * (v_at.x - share * v_shape.x), v_at.y) / max(radius + 0.5, 0.5 * v_shape.y);
    slope /= max(length(slope), 1.0);
    vec2 on_screen = v_along * slope.x + vec2(-v_along.y, v_along.x) * slope.y;
    vec3 normal = vec3(on_screen, sqrt(max(1.0 - dot(on_screen, on_screen), 0.0)));
    f_colour = vec4(lit(v_colour, normal, 0.55 * v_colour), cover);
}
