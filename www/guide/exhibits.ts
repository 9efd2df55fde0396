// The gallery's scenarios with their viewpoints. Their words are `gallery.<id>` and `gallery.<id>.notice`.

export const EXHIBITS = {
  zoom: "method=p3-m1&ratio=8&view=surface",
  missed: "method=p3-m1&ratio=8&peak=0.5,0.375&quantity=error",
  leak: "method=p3-m1&eps=0.5&ratio=8&quantity=error",
  "false-source": "method=p1-m2&eps=0.5&quantity=error",
  "two-peaks": "method=p3-m1&problem=two-peaks&ratio=8&view=surface",
  corner: "method=harmonic&problem=corner&quantity=error",
  front: "method=harmonic&problem=wave-front&quantity=indicator",
  twins: "method=patch&patch=-0.245,0.255,-0.25,0.25&quantity=slowest-mode&view=slice",
  torn: "method=uzawa&h=1/16&step=0",
  floating: "method=feti-cg&layout=4x4&h=1/16&step=0",
  overshoot: "method=uzawa&h=1/16&rho=0.25&maxIterations=8",
  ripples: "method=homogenized-schwarz&medium=inclusion&contrast=100&view=surface",
  "slow-news": "method=homogenized-schwarz&eps=1/16&coarse=none&step=3&view=surface",
  vortex: "method=stokes-schwarz&eps=1/6&ratio=16",
  edges: "method=dg-upscaling&ratio=8&quantity=error",
  waves: "method=dg-upscaling&H=1/6&ratio=8&k=3&quantity=fine-part&view=surface",
};

export type ExhibitId = keyof typeof EXHIBITS;
