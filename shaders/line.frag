#version 330 core

flat in vec4 v_colour;
flat in vec2 v_size;
noperspective in vec2 v_at;

out vec4 f_colour;

// A capsule with a one-pixel soft edge. A segment of no length is therefore a round dot.
void main() {
    float from_segment = length(vec2(max(abs(v_at.x) - v_size.x, 0.0), v_at.y));
    f_colour = vec4(v_colour.rgb, v_colour.a * clamp(v_size.y + 0.5 - from_segment, 0.0, 1.0));
}
