// A rectangle of the window, measured from its bottom left corner, and the
// texel that goes at the rectangle's top left.
uniform float left, top, width, height, firstX, firstY;

void main() {
    vec2 at = vec2(gl_FragCoord.x - left, top - gl_FragCoord.y);
    bool inside = at.x > 0.0 && at.y > 0.0 && at.x < width && at.y < height;
    show(at + vec2(firstX, firstY), float(inside));
}
