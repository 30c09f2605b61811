import * as Three from "three";

// The stencil's first bit marks the ground, its second what a translucent band has covered, and its third shadows.
const stencil = (func: Three.StencilFunc, reference: number, mask: number, written: number) => ({
  stencilWrite: true,
  stencilFunc: func,
  stencilRef: reference,
  stencilFuncMask: mask,
  stencilWriteMask: written,
  stencilZPass: Three.ReplaceStencilOp,
});
export const AS_GROUND = stencil(Three.AlwaysStencilFunc, 1, 1, 1);
export const ON_GROUND = stencil(Three.EqualStencilFunc, 1, 1, 0);
export const ONLY_ONCE = stencil(Three.NotEqualStencilFunc, 2, 2, 2);
export const AS_SHADOW = {
  ...stencil(Three.EqualStencilFunc, 1, 5, 4),
  stencilZPass: Three.InvertStencilOp,
};
