// The built-in texture functions (section 8.7 of GLSL 1.20, and the extensions), declared as in builtins.glsl.
// Every lookup comes down to three coordinates, of which the last is a shadow's reference.

#define SAMPLER(S) \
    vec4 _implicit(S, vec3); vec4 _bias(S, vec3, float); vec4 _level(S, vec3, float); vec4 _gradients(S, vec3, vec3, vec3); \
    vec4 _fetch(S, vec3, float); vec4 _size(S, vec3, float);
vec3 _widened(float v) { return vec3(v, 0.0, 0.0); }
vec3 _widened(vec2 v) { return vec3(v, 0.0); }
vec3 _widened(vec3 v) { return v; }

// In these macros S is the sampler's type, C the coordinate's, D that of a derivative and O that of an offset.
// `at` is the coordinate c, once q has divided it.

#ifdef VERTEX
#define IMPLICIT(at) _level(s, at, 0.0)
#define BIASED(at) _level(s, at, bias)
#else
#define IMPLICIT(at) _implicit(s, at)
#define BIASED(at) _bias(s, at, bias)
#endif
#define BY_GRADIENTS(at) _gradients(s, at, _widened(dx), _widened(dy))

#if !defined VERTEX || defined VERTEX_BIAS
#define IF_BIAS(declaration) declaration
#else
#define IF_BIAS(declaration)
#endif

#if defined VERTEX || defined LOD || defined SHADER4
#define IF_LEVEL(declaration) declaration
#else
#define IF_LEVEL(declaration)
#endif

#ifdef LOD
#define IF_LOD(declaration) declaration
#else
#define IF_LOD(declaration)
#endif

#ifdef SHADER4
#define IF_SHADER4(declarations) declarations
#else
#define IF_SHADER4(declarations)
#endif

#define ONE_LEVEL(name, S, C, D, at) \
    vec4 name(S s, C c) { return IMPLICIT(_widened(at)); } \
    IF_LOD(vec4 name##GradARB(S s, C c, D dx, D dy) { return BY_GRADIENTS(_widened(at)); }) \
    IF_SHADER4(vec4 name##Grad(S s, C c, D dx, D dy) { return BY_GRADIENTS(_widened(at)); })
#define MIPMAPPED(name, S, C, D, at) \
    ONE_LEVEL(name, S, C, D, at) \
    IF_BIAS(vec4 name(S s, C c, float bias) { return BIASED(_widened(at)); }) \
    IF_LEVEL(vec4 name##Lod(S s, C c, float lod) { return _level(s, _widened(at), lod); })

// An offset counts texels of the level that is named, or else of the base level. A rectangle's coordinates count texels.
#define SHIFTED(D, at, texels) _widened(at) + _widened(D(offset)) / (texels)
#define TEXELS(level) max(_size(s, vec3(0.0), level).xyz, 1.0)
#define OFFSET_ONE_LEVEL(name, S, C, D, O, at, texels) IF_SHADER4( \
    vec4 name##Offset(S s, C c, O offset) { return IMPLICIT(SHIFTED(D, at, texels)); } \
    vec4 name##GradOffset(S s, C c, D dx, D dy, O offset) { return BY_GRADIENTS(SHIFTED(D, at, texels)); })
#define PLANAR(name, S, C, D, O, at) \
    MIPMAPPED(name, S, C, D, at) OFFSET_ONE_LEVEL(name, S, C, D, O, at, TEXELS(0.0)) IF_SHADER4( \
    IF_BIAS(vec4 name##Offset(S s, C c, O offset, float bias) { return BIASED(SHIFTED(D, at, TEXELS(0.0))); }) \
    vec4 name##LodOffset(S s, C c, float lod, O offset) { return _level(s, SHIFTED(D, at, TEXELS(round(lod))), lod); })
#define RECTANGULAR(name, S, C, at) ONE_LEVEL(name, S, C, vec2, at) OFFSET_ONE_LEVEL(name, S, C, vec2, ivec2, at, 1.0)

SAMPLER(sampler1D) SAMPLER(sampler2D) SAMPLER(sampler3D) SAMPLER(samplerCube)
SAMPLER(sampler1DShadow) SAMPLER(sampler2DShadow)
PLANAR(texture1D, sampler1D, float, float, int, c)
PLANAR(texture1DProj, sampler1D, vec2, float, int, c.x / c.y)
PLANAR(texture1DProj, sampler1D, vec4, float, int, c.x / c.w)
PLANAR(texture2D, sampler2D, vec2, vec2, ivec2, c)
PLANAR(texture2DProj, sampler2D, vec3, vec2, ivec2, c.xy / c.z)
PLANAR(texture2DProj, sampler2D, vec4, vec2, ivec2, c.xy / c.w)
PLANAR(texture3D, sampler3D, vec3, vec3, ivec3, c)
PLANAR(texture3DProj, sampler3D, vec4, vec3, ivec3, c.xyz / c.w)
MIPMAPPED(textureCube, samplerCube, vec3, vec3, c)
PLANAR(shadow1D, sampler1DShadow, vec3, float, int, c)
PLANAR(shadow1DProj, sampler1DShadow, vec4, float, int, c.xyz / c.w)
PLANAR(shadow2D, sampler2DShadow, vec3, vec2, ivec2, c)
PLANAR(shadow2DProj, sampler2DShadow, vec4, vec2, ivec2, c.xyz / c.w)

#ifdef RECTANGLE
SAMPLER(sampler2DRect) SAMPLER(sampler2DRectShadow)
RECTANGULAR(texture2DRect, sampler2DRect, vec2, c)
RECTANGULAR(texture2DRectProj, sampler2DRect, vec3, c.xy / c.z)
RECTANGULAR(texture2DRectProj, sampler2DRect, vec4, c.xy / c.w)
RECTANGULAR(shadow2DRect, sampler2DRectShadow, vec3, c)
RECTANGULAR(shadow2DRectProj, sampler2DRectShadow, vec4, c.xyz / c.w)
#endif

#ifdef SHADER4
// A cube map's direction takes all three coordinates. So its length carries the reference, in [0, 1]: see `reference_of`
// in sample.wgsl.
vec3 _carrying(vec4 c) { return c.xyz / max(max(abs(c.x), abs(c.y)), abs(c.z)) * (1.0 + clamp(c.w, 0.0, 1.0)); }
SAMPLER(samplerCubeShadow)
vec4 shadowCube(samplerCubeShadow s, vec4 c) { return IMPLICIT(_carrying(c)); }
vec4 shadowCubeGrad(samplerCubeShadow s, vec4 c, vec3 dx, vec3 dy) { return BY_GRADIENTS(_carrying(c)); }

#define SIZE(name, S, I) I textureSize##name(S s, int lod) { return I(_size(s, vec3(0.0), float(lod))); }
#define FETCH(name, S, I, F) \
    SIZE(name, S, I) \
    vec4 texelFetch##name(S s, I at, int lod) { return _fetch(s, _widened(F(at)), float(lod)); } \
    vec4 texelFetch##name##Offset(S s, I at, int lod, I offset) { return texelFetch##name(s, at + offset, lod); }
FETCH(1D, sampler1D, int, float) FETCH(2D, sampler2D, ivec2, vec2) FETCH(3D, sampler3D, ivec3, vec3)
SIZE(Cube, samplerCube, ivec2)
#ifdef RECTANGLE
ivec2 textureSize2DRect(sampler2DRect s) { return ivec2(_size(s, vec3(0.0), 0.0)); }
ivec2 textureSize2DRect(sampler2DRect s, int lod) { return textureSize2DRect(s); }
vec4 texelFetch2DRect(sampler2DRect s, ivec2 at) { return _fetch(s, vec3(at, 0.0), 0.0); }
vec4 texelFetch2DRectOffset(sampler2DRect s, ivec2 at, ivec2 offset) { return texelFetch2DRect(s, at + offset); }
#endif
#endif

#define RENAMED(plain, with_level, name, S, C) \
    vec4 plain(S s, C c) { return name(s, c); } \
    vec4 with_level(S s, C c, float lod) { return name##Lod(s, c, lod); }
#ifdef LATER
RENAMED(texture, textureLod, texture1D, sampler1D, float) RENAMED(texture, textureLod, texture2D, sampler2D, vec2)
RENAMED(texture, textureLod, texture3D, sampler3D, vec3) RENAMED(texture, textureLod, textureCube, samplerCube, vec3)
#endif
#ifdef CG
vec4 tex1D(sampler1D s, float c) { return texture1D(s, c); }
vec4 tex2D(sampler2D s, vec2 c) { return texture2D(s, c); }
vec4 tex2Dlod(sampler2D s, vec4 c) { return texture2DLod(s, c.xy, c.w); }
vec4 tex2Dproj(sampler2D s, vec4 c) { return texture2DProj(s, c); }
vec4 tex3D(sampler3D s, vec3 c) { return texture3D(s, c); }
vec4 texCUBE(samplerCube s, vec3 c) { return textureCube(s, c); }
#endif
