#version 330 core

// An edge becomes a soft line wherever it is on the silhouette. That smooths a picture drawn with no multisampling.
// Each arrives four times, with the far corners of its two faces, and goes to line.frag as a quad.

#include "light.glsl"
#include "skin.glsl"

uniform mat4 u_transform;
uniform vec2 u_half_viewport;
uniform float u_width;
uniform vec3 u_tint;
uniform vec4 u_wash;
uniform vec3 u_contour;

in vec3 in_start;
in vec3 in_end;
in vec3 in_left;
in vec3 in_right;
in vec4 in_colour;  // alpha is 1 for a crease, which is drawn from every side
in vec4 in_joints;
in vec4 in_weights;
in vec4 in_end_joints;
in vec4 in_end_weights;

flat out vec4 v_colour;
flat out vec2 v_size;
noperspective out vec2 v_at;

const float TOWARDS_THE_EYE = 1.2e-4;  // or its own faces would hide it

void main() {
#ifdef SKINNED
    mat4 transform = u_transform * skin(in_joints, in_weights);  // the start's is near enough for the far corners
    vec4 end = u_transform * skin(in_end_joints, in_end_weights) * vec4(in_end, 1.0);
#else
    mat4 transform = u_transform;
    vec4 end = transform * vec4(in_end, 1.0);
#endif
    vec4 start = transform * vec4(in_start, 1.0);
    vec3 plane = cross(start.xyw, (transform * vec4(in_end, 1.0)).xyw);
    vec2 sides = vec2(dot(plane, (transform * vec4(in_left, 1.0)).xyw), dot(plane, (transform * vec4(in_right, 1.0)).xyw));
    bool is_silhouette = sides.x * sides.y > -1e-3 * dot(sides, sides) && in_left != in_right;  // or a face is edge on

    vec2 span = (end.xy / end.w - start.xy / start.w) * u_half_viewport;
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1 & 1) * 2.0 - 1.0;
    v_size = 0.5 * vec2(length(span), u_width);
    v_at = corner * (v_size + vec2(0.0, 0.5));
    vec3 own = in_colour.rgb * u_tint;
    vec3 colour = mix(own * 0.82 + lift(own), u_contour, is_silhouette ? 0.55 : 0.0);
    v_colour = vec4(mix(colour, u_wash.rgb, u_wash.a), 1.0);

    gl_Position = corner.x < 0.0 ? start : end;
    gl_Position.xy += vec2(-span.y, span.x) / max(length(span), 1e-4) * v_at.y / u_half_viewport * gl_Position.w;
    gl_Position.z -= TOWARDS_THE_EYE * (is_silhouette ? 1.0 : 0.4) * gl_Position.w;
    if (!(is_silhouette || in_colour.a > 0.0) || min(start.w, end.w) <= 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
