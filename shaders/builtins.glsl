// What every GLSL shader starts with: the built-in variables and functions (chapters 7 and 8 of GLSL 1.20).
//
// A function with no body is a primitive of src/glsl/primitive.rs. One with a body returns a single expression, which
// is put in the place of each call, and so is constant if its arguments are. Names that start with `_` are seen only here.
// src/glsl/check/built_ins.rs declares the constants gl_Max*, and defines the switches, such as VERTEX, that apply.
// The texture functions are in lookups.glsl.

// State (section 7.5). src/glsl/state.rs gives the values.

#define MATRIX(name, length) \
    uniform mat4 name length, name##Inverse length, name##Transpose length, name##InverseTranspose length;
MATRIX(gl_ModelViewMatrix, )
MATRIX(gl_ProjectionMatrix, )
MATRIX(gl_ModelViewProjectionMatrix, )
MATRIX(gl_TextureMatrix, [gl_MaxTextureCoords])
uniform mat3 gl_NormalMatrix;
uniform float gl_NormalScale;
uniform vec4 gl_ClipPlane[gl_MaxClipPlanes];

uniform struct gl_DepthRangeParameters { float near, far, diff; } gl_DepthRange;

uniform struct gl_PointParameters {
    float size, sizeMin, sizeMax, fadeThresholdSize;
    float distanceConstantAttenuation, distanceLinearAttenuation, distanceQuadraticAttenuation;
} gl_Point;

uniform struct gl_MaterialParameters {
    vec4 emission, ambient, diffuse, specular;
    float shininess;
} gl_FrontMaterial, gl_BackMaterial;

uniform struct gl_LightSourceParameters {
    vec4 ambient, diffuse, specular, position, halfVector;
    vec3 spotDirection;
    float spotExponent, spotCutoff, spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation;
} gl_LightSource[gl_MaxLights];

uniform struct gl_LightModelParameters { vec4 ambient; } gl_LightModel;
uniform struct gl_LightModelProducts { vec4 sceneColor; } gl_FrontLightModelProduct, gl_BackLightModelProduct;

uniform struct gl_LightProducts {
    vec4 ambient, diffuse, specular;
} gl_FrontLightProduct[gl_MaxLights], gl_BackLightProduct[gl_MaxLights];

uniform vec4 gl_TextureEnvColor[gl_MaxTextureUnits];
#define PLANES(c) uniform vec4 gl_EyePlane##c[gl_MaxTextureCoords], gl_ObjectPlane##c[gl_MaxTextureCoords];
PLANES(S) PLANES(T) PLANES(R) PLANES(Q)

uniform struct gl_FogParameters { vec4 color; float density, start, end, scale; } gl_Fog;

// Inputs and outputs (sections 7.1 to 7.3 and 7.6). src/glsl/wgsl/interface.rs connects them.

varying vec4 gl_TexCoord[];
varying float gl_FogFragCoord;

#ifdef VERTEX
attribute vec4 gl_Vertex, gl_Color, gl_SecondaryColor;
attribute vec3 gl_Normal;
attribute float gl_FogCoord;
attribute vec4 gl_MultiTexCoord0, gl_MultiTexCoord1, gl_MultiTexCoord2, gl_MultiTexCoord3;
attribute vec4 gl_MultiTexCoord4, gl_MultiTexCoord5, gl_MultiTexCoord6, gl_MultiTexCoord7;
varying vec4 gl_Position, gl_ClipVertex, gl_FrontColor, gl_BackColor, gl_FrontSecondaryColor, gl_BackSecondaryColor;
varying float gl_PointSize;
#ifdef SHADER4
attribute int gl_VertexID;
// No draw has more than one instance.
const int gl_InstanceID = 0;
#endif
#else
#ifdef SHADER4
varying int gl_PrimitiveID;
#endif
varying vec4 gl_FragCoord, gl_Color, gl_SecondaryColor;
varying bool gl_FrontFacing;
// Of GLSL 1.20, but Mesa has it in 1.10 too.
varying vec2 gl_PointCoord;
vec4 gl_FragColor, gl_FragData[gl_MaxDrawBuffers];
float gl_FragDepth;
#endif

// Functions of numbers (sections 8.1 to 8.4, and 8.8)

#define VECTORS(F) F(vec2) F(vec3) F(vec4)
#define FLOATS(F) F(float) VECTORS(F)

float dot(float x, float y) { return x * y; }
float normalize(float x) { return sign(x); }
vec3 cross(vec3 x, vec3 y) { return x.yzx * y.zxy - y.yzx * x.zxy; }

#ifdef ABS_SQRT
#define RADICAND(x) abs(x)
#else
#define RADICAND(x) x
#endif

#define OF_FLOATS(T) \
    T sin(T); T cos(T); T tan(T); T asin(T); T acos(T); T atan(T); T _atan2(T, T); \
    T pow(T, T); T exp(T); T log(T); T exp2(T); T log2(T); T _sqrt(T); T _inversesqrt(T); \
    T sqrt(T x) { return _sqrt(RADICAND(x)); } \
    T inversesqrt(T x) { return _inversesqrt(RADICAND(x)); } \
    T abs(T); T sign(T); T floor(T); T ceil(T); T fract(T); \
    T min(T, T); T max(T, T); T mix(T, T, T); T step(T, T); float length(T); \
    T radians(T degrees) { return degrees * 0.017453292519943295; } \
    T degrees(T radians) { return radians * 57.29577951308232; } \
    T atan(T y, T x) { return _atan2(y, x); } \
    T mod(T x, T y) { return x - y * floor(x / y); } \
    T clamp(T x, T low, T high) { return min(max(x, low), high); } \
    T _hermite(T t) { return t * t * (3.0 - 2.0 * t); } \
    T smoothstep(T low, T high, T x) { return _hermite(clamp((x - low) / (high - low), 0.0, 1.0)); } \
    float distance(T p, T q) { return length(p - q); } \
    T faceforward(T n, T i, T reference) { return dot(reference, i) < 0.0 ? n : -n; } \
    T reflect(T i, T n) { return i - 2.0 * dot(n, i) * n; } \
    T _bent(T i, T n, float eta, float cosine, float k) { return k < 0.0 ? T(0.0) : eta * i - (eta * cosine + sqrt(k)) * n; } \
    T _refract(T i, T n, float eta, float cosine) { return _bent(i, n, eta, cosine, 1.0 - eta * eta * (1.0 - cosine * cosine)); } \
    T refract(T i, T n, float eta) { return _refract(i, n, eta, dot(n, i)); }
FLOATS(OF_FLOATS)

#define OF_VECTORS(T) \
    float dot(T, T); T normalize(T); \
    T mod(T x, float y) { return mod(x, T(y)); } \
    T min(T x, float y) { return min(x, T(y)); } \
    T max(T x, float y) { return max(x, T(y)); } \
    T clamp(T x, float low, float high) { return clamp(x, T(low), T(high)); } \
    T mix(T x, T y, float a) { return mix(x, y, T(a)); } \
    T step(float edge, T x) { return step(T(edge), x); } \
    T smoothstep(float low, float high, T x) { return smoothstep(T(low), T(high), x); }
VECTORS(OF_VECTORS)

// Of GLSL 1.30. Mesa has them in every version, and shaders count on that.
#define LIMITS(T) T min(T, T); T max(T, T); T clamp(T x, T low, T high) { return min(max(x, low), high); }
#define VECTOR_LIMITS(T, S) \
    LIMITS(T) \
    T min(T x, S y) { return min(x, T(y)); } \
    T max(T x, S y) { return max(x, T(y)); } \
    T clamp(T x, S low, S high) { return clamp(x, T(low), T(high)); }
#define SIGNS(T) T abs(T); T sign(T);
LIMITS(int) VECTOR_LIMITS(ivec2, int) VECTOR_LIMITS(ivec3, int) VECTOR_LIMITS(ivec4, int)
SIGNS(int) SIGNS(ivec2) SIGNS(ivec3) SIGNS(ivec4)

#ifdef SHADER4
LIMITS(unsigned int) VECTOR_LIMITS(uvec2, unsigned int) VECTOR_LIMITS(uvec3, unsigned int) VECTOR_LIMITS(uvec4, unsigned int)
#define ROUNDING(T) T round(T); T truncate(T);
FLOATS(ROUNDING)
#endif

#ifdef LATER
#define TRUNC(T) T trunc(T x) { return truncate(x); }
FLOATS(TRUNC)
#endif

#ifdef CG
#define OF_CG(T) \
    T lerp(T x, T y, T a) { return mix(x, y, a); } \
    T frac(T x) { return fract(x); } \
    T saturate(T x) { return clamp(x, 0.0, 1.0); } \
    T rsqrt(T x) { return inversesqrt(x); } \
    T atan2(T y, T x) { return atan(y, x); } \
    T fmod(T x, T y) { return x - y * truncate(x / y); } \
    T log10(T x) { return log2(x) * 0.3010299956639812; }
FLOATS(OF_CG)
#define MUL(M, V) V mul(M m, V v) { return m * v; } V mul(V v, M m) { return v * m; } M mul(M x, M y) { return x * y; }
MUL(mat2, vec2) MUL(mat3, vec3) MUL(mat4, vec4)
#endif

#ifdef VERTEX
vec4 ftransform() { return gl_ModelViewProjectionMatrix * gl_Vertex; }
#else
#define DERIVATIVES(T) T dFdx(T); T dFdy(T); T fwidth(T p) { return abs(dFdx(p)) + abs(dFdy(p)); }
FLOATS(DERIVATIVES)
#ifdef CG
#define CG_DERIVATIVES(T) T ddx(T p) { return dFdx(p); } T ddy(T p) { return dFdy(p); }
FLOATS(CG_DERIVATIVES)
#endif
#endif

// Matrices (section 8.5)

#define EACH2(M) M(x[0] * y[0], x[1] * y[1])
#define EACH3(M) M(x[0] * y[0], x[1] * y[1], x[2] * y[2])
#define EACH4(M) M(x[0] * y[0], x[1] * y[1], x[2] * y[2], x[3] * y[3])
#define OUTER2(M) M(c * r.x, c * r.y)
#define OUTER3(M) M(c * r.x, c * r.y, c * r.z)
#define OUTER4(M) M(c * r.x, c * r.y, c * r.z, c * r.w)
#define PRODUCT(M, C) M matrixCompMult(M x, M y) { return EACH##C(M); }

#ifdef V120
#define SHAPE(C, R) \
    PRODUCT(mat##C##x##R, C) \
    mat##C##x##R outerProduct(vec##R c, vec##C r) { return OUTER##C(mat##C##x##R); } \
    mat##R##x##C transpose(mat##C##x##R);
#define SHAPES(C) SHAPE(C, 2) SHAPE(C, 3) SHAPE(C, 4)
SHAPES(2) SHAPES(3) SHAPES(4)
#else
PRODUCT(mat2, 2) PRODUCT(mat3, 3) PRODUCT(mat4, 4)
#endif

// Comparing vectors (section 8.6)

#define EQUALITY(B, T) B equal(T, T); B notEqual(T, T);
#define ORDER(B, T) EQUALITY(B, T) B lessThan(T, T); B lessThanEqual(T, T); B greaterThan(T, T); B greaterThanEqual(T, T);
#define RELATIONS(B, I, F) ORDER(B, I) ORDER(B, F) EQUALITY(B, B) bool any(B); bool all(B); B not(B);
RELATIONS(bvec2, ivec2, vec2) RELATIONS(bvec3, ivec3, vec3) RELATIONS(bvec4, ivec4, vec4)
#ifdef SHADER4
ORDER(bvec2, uvec2) ORDER(bvec3, uvec3) ORDER(bvec4, uvec4)
#endif

// Noise (section 8.9): a hash of each corner of the cell, mixed smoothly. The hash is a polynomial that permutes the
// numbers below 289, which floats hold exactly.

vec4 _wrapped(vec4 x) { return x - 289.0 * floor((x + 0.5) / 289.0); }
vec4 _hash(vec4 x) { return _wrapped((34.0 * x + 1.0) * x); }
vec4 _along_w(vec4 hash, float t) { return mix(_hash(hash), _hash(hash + 1.0), t); }
vec4 _along_z(vec4 hash, vec4 cell, vec4 t) { return mix(_along_w(_hash(hash) + cell.w, t.w), _along_w(_hash(hash + 1.0) + cell.w, t.w), t.z); }
vec4 _square(vec4 cell) { return _hash(_hash(cell.x + vec4(0.0, 1.0, 0.0, 1.0)) + cell.y + vec4(0.0, 0.0, 1.0, 1.0)); }
float _across(vec4 corners, vec4 t) { return mix(mix(corners.x, corners.y, t.x), mix(corners.z, corners.w, t.x), t.y); }
float _in_cell(vec4 cell, vec4 t) { return _across(_along_z(_square(cell) + cell.z, cell, t), t) / 144.0 - 1.0; }
float noise1(vec4 p) { return _in_cell(_wrapped(floor(p)), _hermite(fract(p))); }
float noise1(vec3 p) { return noise1(vec4(p, 0.0)); }
float noise1(vec2 p) { return noise1(vec3(p, 0.0)); }
float noise1(float p) { return noise1(vec2(p, 0.0)); }

#define NOISE(T) \
    vec2 noise2(T p) { return vec2(noise1(p), noise1(p + 71.0)); } \
    vec3 noise3(T p) { return vec3(noise2(p), noise1(p + 142.0)); } \
    vec4 noise4(T p) { return vec4(noise3(p), noise1(p + 213.0)); }
FLOATS(NOISE)
