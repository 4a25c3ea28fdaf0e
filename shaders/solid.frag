#version 330 core

// IMPORTED is defined for users' models, which may be open, inside out or without normals.
// TEXTURED is defined for those with a texture, and SEE_THROUGH for those that use their alpha.

uniform vec4 u_tint;
uniform vec4 u_wash;  // a flat colour, and how much of it covers the lit one: glow, ghosts and shadows
uniform vec3 u_contour;
#ifdef TEXTURED
uniform sampler2D u_texture;
uniform bvec2 u_mirrored;
#endif
#ifdef SEE_THROUGH
uniform float u_cutoff;
uniform bool u_blends;
#endif

in vec3 v_normal;
in vec3 v_position;
in vec4 v_colour;
in vec2 v_uv;

out vec4 f_colour;

#include "light.glsl"

void main() {
    vec4 base = v_colour;
#ifdef TEXTURED
    base *= texture(u_texture, mix(v_uv, 1.0 - abs(mod(v_uv, 2.0) - 1.0), u_mirrored));
#endif
    vec3 normal = v_normal;
#ifdef IMPORTED
    vec3 facing = cross(normalize(dFdx(v_position)), normalize(dFdy(v_position)));
    normal = dot(normal, normal) < 0.01 ? facing : (dot(normal, facing) < 0.0 ? -normal : normal);
#endif
    normal = normalize(normal);

    float alpha = u_tint.a;
#ifdef SEE_THROUGH
    if (base.a < u_cutoff) discard;
    alpha *= u_blends ? base.a : 1.0;
#endif

    f_colour = vec4(mix(lit(base.rgb * u_tint.rgb, normal, u_contour), u_wash.rgb, u_wash.a), alpha);
}
