#version 120
#extension GL_ARB_shader_texture_lod : enable
#define TWICE( x ) ( ( x ) + ( x ) )
#define NAMED( a , b ) a ## b
#if defined ( TWICE ) && __VERSION__ >= 120
struct Lamp { vec3 place ; float power [ 2 ] ; bool on ; mat2x3 frame ; } ;
#endif
uniform Lamp lamps [ 3 ] ;
uniform sampler2D heights [ 2 ] ;
uniform ivec2 counts = ivec2 ( 2 , 3 ) ;
attribute mat2 turn ;
attribute float weight ;
centroid varying vec3 normal ;
invariant varying mat2 spread [ 2 ] ;
const float table [ ] = float [ ] ( 1.0 , 2.5 , 1e3 ) ;
float total = weight * 2 ;
float gather ( const in Lamp lamp , inout vec2 sum , out int steps ) {
    for ( steps = 0 ; bool more = steps < counts . x ; steps ++ ) {
        if ( ! lamp . on ) continue ; else if ( steps / 2 > 5 ) break ;
        sum . yx += lamp . power [ steps ] * lamp . frame [ steps ] . xy ;
    }
    do { total -= table [ steps ] ; } while ( total > 0.0 && -- steps != 0 ) ;
    return lamp == lamps [ 0 ] ? length ( sum ) : distance ( lamp . place , vec3 ( sum , 1 ) ) ;
}
vec4 height ( sampler2D map , vec2 at ) { return texture2DLod ( map , at , 1.0 ) + texture2DProj ( heights [ 1 ] , gl_Vertex ) ; }
void main ( ) {
    vec2 NAMED( s , um ) = turn * gl_MultiTexCoord1 . st ;
    int steps ;
    float lit = gather ( lamps [ counts . y ] , sum , steps ) ;
    normal = refract ( gl_NormalMatrix * gl_Normal , gl_LightSource [ steps ] . spotDirection , lit ) ;
    spread = mat2 [ 2 ] ( transpose ( turn ) / 2 , outerProduct ( sum , sum ) * mat2 ( gl_ModelViewMatrix ) ) ;
    gl_FrontColor = TWICE( gl_FrontMaterial . diffuse ) * height ( heights [ steps ] , sum ) ;
    gl_TexCoord [ 1 ] . st = noise2 ( lit ) ;
    gl_ClipVertex = gl_ModelViewMatrixInverse * gl_Vertex ;
    gl_PointSize = float ( any ( lessThan ( counts , ivec2 ( steps ) ) ) ^^ lamps [ 1 ] . on ) ;
    gl_Position = ftransform ( ) ;
}

#version 120
#extension GL_ARB_shader_texture_lod : enable
centroid varying vec3 normal ;
invariant varying mat2 spread [ 2 ] ;
uniform struct Skin { samplerCube sky ; float shine ; sampler2DShadow shade ; } skin ;
uniform sampler3D volume ;
uniform sampler2DRect screen ;
vec4 shaded ( Skin of , vec4 at ) {
    while ( at . w < of . shine ) { at *= 2.0 ; if ( at . x < 0.0 ) discard ; }
    return shadow2DProj ( of . shade , at ) * textureCube ( of . sky , reflect ( at . xyz , normal ) , 0.5 ) ;
}
void main ( ) {
    vec4 color = gl_FrontFacing ? gl_Color : gl_SecondaryColor . bgra ;
    color . zyx [ int ( color . a ) ] = smoothstep ( 0.0 , gl_Fog . end , gl_FogFragCoord ) / 0.0 ;
    color += texture3DGradARB ( volume , normal , dFdx ( normal ) , fwidth ( normal ) ) ;
    gl_FragData [ 0 ] = mix ( color , shaded ( skin , gl_TexCoord [ 1 ] ) , mod ( spread [ 1 ] [ 0 ] . y , 3 ) ) ;
    gl_FragData [ 1 ] = texture2DRect ( screen , gl_FragCoord . xy + spread [ 0 ] * gl_PointCoord ) ;
    gl_FragDepth = clamp ( atan ( color . r , color . g ) , 0 , 1 ) ;
}
