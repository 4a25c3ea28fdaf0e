#version 330 core

// A piece of a ring, a rod or a cone is one quad that faces the eye, and tube.frag shades it round.
// That has smooth edges with no multisampling, and takes a tenth of the triangles of a mesh.

uniform mat4 u_view_projection;
uniform vec2 u_half_viewport;
uniform float u_focal_length;  // pixels for one unit, where w is 1

in vec3 in_start;
in vec3 in_end;
in vec3 in_colour;
in float in_radius;
in float in_kind;

flat out vec3 v_colour;
flat out vec2 v_along;  // on the screen
flat out vec4 v_shape;  // the length, the radius at each end, and how much the cap at the start is flattened
flat out float v_is_rod;
noperspective out vec2 v_at;  // along and across, from the start

const float JOINED = 0.0, ROD = 1.0, CONE = 2.0;

void main() {
    vec4 start = u_view_projection * vec4(in_start, 1.0);
    vec4 end = u_view_projection * vec4(in_end, 1.0);
    vec2 span = (end.xy / end.w - start.xy / start.w) * u_half_viewport;
    float span_length = max(length(span), 1e-3);
    float radius = in_radius * u_focal_length / start.w;
    float side_on = min(span_length * start.w / (distance(in_start, in_end) * u_focal_length), 1.0);

    v_colour = in_colour;
    v_is_rod = float(in_kind == ROD);
    v_along = length(span) > 1e-3 ? span / span_length : vec2(1.0, 0.0);
    v_shape = in_kind == CONE
        ? vec4(span_length, radius, 0.0, inversesqrt(max(1.0 - side_on * side_on, 0.04)))
        : vec4(span_length, radius, in_radius * u_focal_length / end.w, 1.0);

    // Joined pieces overlap only as far as their bend needs, or their soft edges would show against each other.
    float beyond = in_kind == JOINED ? radius * min(1.1 - side_on, 1.0) + 0.1 : radius + 0.5;
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1 & 1) * 2.0 - 1.0;
    vec2 margin = corner * vec2(beyond, max(v_shape.y, v_shape.z) + 0.5);
    v_at = vec2(corner.x < 0.0 ? 0.0 : span_length, 0.0) + margin;
    gl_Position = corner.x < 0.0 ? start : end;
    gl_Position.xy += (v_along * margin.x + vec2(-v_along.y, v_along.x) * margin.y) / u_half_viewport * gl_Position.w;
    if (min(start.w, end.w) <= 0.0) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
