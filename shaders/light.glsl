// The lights go with the camera, so that every side of a model is lit alike.
const vec3 KEY_LIGHT = vec3(-0.36, 0.72, 0.59);
const vec3 FILL_LIGHT = vec3(0.80, -0.27, 0.53);
const vec3 KEY_HALFWAY = vec3(-0.20, 0.40, 0.89);
const vec3 SKY = vec3(1.0, 0.99, 0.97);
const vec3 SHADE = vec3(0.47, 0.50, 0.58);

// Black is made grey, or it would vanish on a dark background.
float lift(vec3 colour) {
    float darkness = 1.0 - max(colour.r, max(colour.g, colour.b));
    return 0.3 * darkness * darkness;
}

// A surface turns to the contour colour as it turns away, so that it stands out from the background.
vec3 lit(vec3 colour, vec3 normal, vec3 contour) {
    float key = clamp(dot(normal, KEY_LIGHT) * 0.72 + 0.3, 0.0, 1.0);  // it wraps round, as a large soft lamp's does
    vec3 light = mix(SHADE, SKY, key) + 0.16 * max(dot(normal, FILL_LIGHT), 0.0);
    float sheen = max(dot(normal, KEY_HALFWAY), 0.0);
    sheen *= sheen; sheen *= sheen;
    float gloss = sheen * sheen; gloss *= gloss; gloss *= gloss;  // the 32nd power
    float rim = 1.0 - abs(normal.z);
    return mix(colour * light + 0.14 * gloss + lift(colour) * (0.75 + sheen), contour, 0.4 * rim * rim * rim);
}
