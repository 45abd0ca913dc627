// The lookup's first row has the texel of each of the window's columns, and its
// second that of each row, from the bottom. Red is the low byte and green the high
// one; an entry is clear where there is no picture.
uniform sampler2D lookup;
uniform float lookupWidth;

float centreOf(vec4 entry) {
    return dot(floor(entry.rg * 255.0 + 0.5), vec2(1.0, 256.0)) + 0.5;
}

void main() {
    vec2 size = vec2(lookupWidth, 2.0);
    vec4 column = fetch(lookup, vec2(gl_FragCoord.x, 0.5), size);
    vec4 row = fetch(lookup, vec2(gl_FragCoord.y, 1.5), size);
    show(vec2(centreOf(column), centreOf(row)), column.a * row.a);
}
