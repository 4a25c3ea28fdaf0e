#version 330 core

// Core OpenGL has no wide lines, so each segment arrives four times and becomes a quad on the screen.

uniform mat4 u_view_projection;
uniform vec2 u_half_viewport;
uniform float u_pixel_scale;

in vec3 in_start;
in vec3 in_end;
in vec4 in_colour;
in float in_width;

flat out vec4 v_colour;
flat out vec2 v_size;         // half the length and half the width, in pixels
noperspective out vec2 v_at;  // along and across, from the middle of the segment

vec4 clipped_to_near_plane(vec4 point, vec4 other) {
    float inside = point.z + point.w;
    float other_inside = other.z + other.w;
    return inside < 0.0 && other_inside > 0.0 ? mix(point, other, inside / (inside - other_inside)) : point;
}

void main() {
    vec4 a = u_view_projection * vec4(in_start, 1.0);
    vec4 b = u_view_projection * vec4(in_end, 1.0);
    vec4 start = clipped_to_near_plane(a, b);
    vec4 end = clipped_to_near_plane(b, a);

    vec2 span = (end.xy / end.w - start.xy / start.w) * u_half_viewport;
    float span_length = length(span);
    vec2 along = span_length > 1e-4 ? span / span_length : vec2(1.0, 0.0);

    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1 & 1) * 2.0 - 1.0;
    v_size = 0.5 * vec2(span_length, in_width * u_pixel_scale);
    vec2 margin = corner * (v_size.y + 0.5);
    v_at = vec2(corner.x * v_size.x, 0.0) + margin;
    v_colour = in_colour;

    gl_Position = corner.x < 0.0 ? start : end;
    gl_Position.xy += (along * margin.x + vec2(-along.y, along.x) * margin.y) / u_half_viewport * gl_Position.w;
}
