#version 330 core

#include "skin.glsl"

uniform mat4 u_view_projection;
uniform mat3 u_view_rotation;  // world directions into the camera's frame, where the lights are
uniform mat4 u_model;          // the matrix that the whole application is about
uniform mat4 u_mount;          // fits a mesh to the gimbal before u_model acts
uniform mat3 u_relief;         // a hair of thickness for a flattened model, so that its faces do not fight
uniform bool u_naive_normals;

in vec3 in_position;
in vec3 in_normal;
in vec4 in_colour;
in vec2 in_uv;
in vec4 in_joints;
in vec4 in_weights;

out vec3 v_normal;
out vec3 v_position;
out vec4 v_colour;
out vec2 v_uv;

// The inverse transpose times the determinant: the same directions, and it exists at zero scale too.
mat3 cofactors(mat3 m) {
    return mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
}

void main() {
#ifdef SKINNED
    mat4 mount = skin(in_joints, in_weights);
    vec3 mounted_normal = cofactors(mat3(mount)) * in_normal;
#else
    mat4 mount = u_mount;
    vec3 mounted_normal = mat3(u_mount) * in_normal;
#endif
    vec4 local = mount * vec4(in_position, 1.0);
    vec4 world = u_model * local + vec4(u_relief * local.xyz, 0.0);
    gl_Position = u_view_projection * world;

    mat3 linear = mat3(u_model) + u_relief;
    float size = length(linear[0]) + length(linear[1]) + length(linear[2]);
    linear /= size;
    mat3 for_normals = u_naive_normals ? linear : cofactors(linear) * sign(determinant(linear));
    vec3 normal = u_view_rotation * (for_normals * mounted_normal);

    v_normal = normal / max(length(normal), 1e-30);
    v_position = u_view_rotation * (linear * local.xyz);
    v_colour = in_colour;
    v_uv = in_uv;
}
