// What both shaders begin with, after the lines that name the version.

uniform sampler2D texels;
uniform float texelsWidth, texelsHeight;

// fetch returns the texel whose centre is at a position.
vec4 fetch(sampler2D image, vec2 centre, vec2 size) {
#ifdef GL_EXT_gpu_shader4
    // This is much quicker in Mesa's software renderer.
    return texelFetch2D(image, ivec2(centre), 0);
#else
    // Fyne's textures are smoothed, which changes nothing at a centre.
    return texture2D(image, centre / size);
#endif
}

void show(vec2 centre, float opacity) {
    gl_FragColor = vec4(fetch(texels, centre, vec2(texelsWidth, texelsHeight)).rgb, opacity);
}
