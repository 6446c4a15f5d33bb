import { Color, DataTexture, DoubleSide, LinearFilter, NoBlending, ShaderMaterial, Vector3 } from "three";
import { GROUP_COLOURS, groupColour, RAMP } from "./palette.js";

/** Stands for NaN, which shaders need not support. */
export const NO_VALUE = 1e30;

const VERTEX = /* glsl */ `
  in vec4 border;
  in float value;
  out vec4 vBorder;
  out vec3 vPlace;
  // Multisampling would otherwise extrapolate the value far outside a sliver.
  centroid out float vValue;
  void main() {
    vBorder = border;
    vValue = value;
    vec4 place = modelViewMatrix * vec4(position, 1.0);
    vPlace = place.xyz;
    gl_Position = projectionMatrix * place;
  }`;

const FRAGMENT = /* glsl */ `
  uniform sampler2D ramp;
  uniform sampler2D groups;
  uniform bool graded;
  uniform bool ghostly;
  uniform vec3 surface;
  uniform float edgeWidth;
  uniform float opacity;
  in vec4 vBorder;
  in vec3 vPlace;
  centroid in float vValue;

  vec3 paint() {
    if (vValue > 1e20 || ghostly) return surface;
    float stops = float(textureSize(ramp, 0).x);
    if (graded) return texture(ramp, vec2((0.5 + clamp(vValue, 0.0, 1.0) * (stops - 1.0)) / stops, 0.5)).rgb;
    return texelFetch(groups, ivec2(int(vValue + 0.5) % textureSize(groups, 0).x, 0), 0).rgb;
  }

  // Edges fade as elements shrink below a few pixels, so that a fine region darkens but keeps its colour.
  float edgeCover() {
    vec4 dx = dFdx(vBorder);
    vec4 dy = dFdy(vBorder);
    vec4 heights = inversesqrt(dx * dx + dy * dy + 1e-20);
    vec4 cover = clamp(0.5 * edgeWidth + 0.5 - abs(vBorder) * heights, 0.0, 1.0);
    cover *= clamp(heights / (9.0 * edgeWidth), 0.3, 0.8);
    return max(max(cover.x, cover.y), max(cover.z, cover.w));
  }

  void main() {
    vec3 colour = paint();
    float lightness = dot(colour, vec3(0.3, 0.59, 0.11));
    vec3 ink = lightness < 0.3 ? mix(colour, vec3(1.0), 0.45) : 0.15 * colour;
    if (edgeWidth > 0.0) colour = mix(colour, ink, edgeCover());
    vec3 normal = normalize(cross(normalize(dFdx(vPlace)), normalize(dFdy(vPlace))));
    float light = abs(dot(normal, vec3(-0.3, 0.45, 0.84))) / 0.84;
    gl_FragColor = vec4(colour * min(0.55 + 0.45 * light, 1.05), opacity);
  }`;

export function channelsOf(colour: string): Vector3 {
  const { r, g, b } = new Color(colour).convertLinearToSRGB();
  return new Vector3(r, g, b);
}

function strip(colours: string[]): DataTexture {
  const bytes = colours.flatMap((colour) => [...channelsOf(colour).multiplyScalar(255).round(), 255]);
  const texture = new DataTexture(Uint8Array.from(bytes), colours.length, 1);
  return Object.assign(texture, { magFilter: LinearFilter, minFilter: LinearFilter, needsUpdate: true });
}

const ramp = strip(RAMP);
const groups = strip(Array.from({ length: GROUP_COLOURS }, (_, index) => groupColour(index)));

/** Draws faces with their edges in one pass, from each sample's distance to the borders of its face. */
export function faceMaterial(): ShaderMaterial {
  const values = { ramp, groups, graded: false, ghostly: false, surface: new Vector3(), edgeWidth: 1, opacity: 1 };
  const uniforms = Object.fromEntries(Object.entries(values).map(([name, value]) => [name, { value }]));
  return new ShaderMaterial({
    vertexShader: VERTEX,
    fragmentShader: FRAGMENT,
    uniforms,
    side: DoubleSide,
    forceSinglePass: true,
  });
}

/** Draws each face in the four bytes of its element's number. */
export const OWNER_MATERIAL = new ShaderMaterial({
  vertexShader: /* glsl */ `
    in vec4 owner;
    flat out vec4 vOwner;
    void main() {
      vOwner = owner;
      gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
    }`,
  fragmentShader: /* glsl */ `
    flat in vec4 vOwner;
    void main() { gl_FragColor = vOwner; }`,
  side: DoubleSide,
  blending: NoBlending,
});
