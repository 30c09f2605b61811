// Unpacks one person of a frame, and finds where they were in the frame before.
precision highp float;
precision highp int;

in vec3 position;
in uvec2 record;
// In 32nds of a metre above the frame's floor.
in int height;
// Where that floor is drawn, and what a metre of height is drawn as.
uniform vec2 stack;
uniform mat4 projectionMatrix, modelViewMatrix;
// The origin and the unit of each frame.
uniform vec3 box, earlierBox;
// By tag: the two words, the number of the frame with the height above it, and the metres walked so far.
uniform highp usampler2D earlier;
uniform uint earlierStamp;
// How far the moment drawn lies from the earlier frame to this one, and the seconds between them.
uniform float share, seconds;
uniform float pixelAngle;
uniform vec3 colours[32];

const float TURN = 6.2831853;
const float RADII[8] = float[](0.12, 0.16, 0.2, 0.25, 0.3, 0.4, 0.6, 1.0);

struct Person {
  vec2 from, to, at, facing;
  float z, radius, walked, speed;
  vec3 colour;
  uint tag;
};

ivec2 cellOf(uint tag) { return ivec2(tag & 511u, tag >> 9); }
vec2 placeOf(uint word, vec3 within) { return within.xy + within.z * vec2(word & 65535u, word >> 16); }

vec2 facingOf(uint word) {
  float angle = float((word >> 18) & 63u) * TURN / 64.0;
  return vec2(cos(angle), sin(angle));
}

Person unpackOne(uvec2 record, int height) {
  Person person;
  person.tag = record.y & 262143u;
  person.to = placeOf(record.x, box);
  uvec4 before = texelFetch(earlier, cellOf(person.tag), 0);
  vec2 from = placeOf(before.x, earlierBox);
  // Someone new has no past, and someone too far away is another person with the same tag.
  bool isKnown = (before.z & 65535u) == earlierStamp && distance(from, person.to) < 4.0 * seconds + 2.0 * (box.z + earlierBox.z);
  person.from = isKnown ? from : person.to;
  person.at = mix(person.from, person.to, share);
  person.z = stack.x + stack.y * mix(float(isKnown ? int(before.z) >> 16 : height), float(height), share) / 32.0;
  person.facing = normalize(mix(facingOf(isKnown ? before.y : record.y), facingOf(record.y), share) + 1e-4);
  float stride = distance(person.from, person.to);
  person.walked = (isKnown ? uintBitsToFloat(before.w) : float(person.tag % 97u)) + stride * share;
  person.speed = stride / max(seconds, 0.01);
  person.radius = RADII[record.y >> 29];
  person.colour = colours[(record.y >> 24) & 31u];
  return person;
}

Person unpack() { return unpackOne(record, height); }

vec4 onPage(vec3 point) { return projectionMatrix * modelViewMatrix * vec4(point, 1); }
float pixelAt(vec2 point) { return pixelAngle * abs((modelViewMatrix * vec4(point, 0, 1)).z); }
