// The gallery's scenarios with their viewpoints. Their words are `gallery.<id>` and `gallery.<id>.notice`.

export const CARDS = {
  steps: "method=parallel-schwarz&cut=1/2&overlap=1&view=surface&step=0",
  spreading: "method=additive-schwarz&layout=8x8&h=1/64&coarse=none&f=step(1/16-x)*step(1/16-y)&quantity=reach&step=4",
  channels:
    "method=additive-schwarz&h=1/48&coarse=geneo&paint=1/12,11/12,13/24,9/16;1/12,11/12,2/3,11/16;1/6,5/6,1/4,7/24&quantity=mode-2&chart=modes",
  "fair-shares": "method=additive-schwarz&domain=l-shape&h=1/16&layout=auto&parts=7&overlap=1&quantity=subdomains",
  "river-beds":
    "method=additive-schwarz&coarse=geneo&width=2&h=1/48&medium=channels&eps=1/48&f=0&g=1-x/2&neumann=top,bottom&quantity=coefficient",
  pinned: "method=feti-dp&h=1/32&layout=4x4&view=surface&step=0",
  lens: "method=wave-schwarz&k=40&h=1/128&excitation=plane&a=1-0.55*step(0.04-(x-0.3)^2-(y-0.5)^2)&motion=on",
  zoom: "method=p3-m1&ratio=8&view=surface",
  missed: "method=p3-m1&ratio=8&peak=0.5,0.375&quantity=error",
  leak: "method=p3-m1&eps=0.5&ratio=8&quantity=error",
  "false-source": "method=p1-m2&eps=0.5&quantity=error",
  "two-peaks": "method=p3-m1&problem=two-peaks&ratio=8&view=surface",
  corner: "method=harmonic&problem=corner&quantity=error",
  front: "method=harmonic&problem=wave-front&quantity=indicator",
  zooming:
    "method=harmonic&problem=corner&ratio=2&patch=-0.5,0.5,-0.5,0.5;-0.25,0.25,-0.25,0.25;-0.125,0.125,-0.125,0.125;-0.0625,0.0625,-0.0625,0.0625&quantity=error",
  slant: "method=patch-cg&problem=ridge",
  insulated: "method=harmonic&f=exp(-100*r^2)&peak=1,0&patch=0.5,1,-0.375,0.375&neumann=right,top,bottom&view=surface",
  twins: "method=patch&patch=-0.245,0.255,-0.25,0.25&quantity=slowest-mode&view=slice",
  torn: "method=uzawa&h=1/16&step=0",
  floating: "method=feti-cg&layout=4x4&h=1/16&step=0",
  overshoot: "method=uzawa&h=1/16&rho=0.25&maxIterations=8",
  ripples: "method=homogenized-schwarz&medium=inclusion&contrast=100&view=surface",
  "slow-news": "method=homogenized-schwarz&eps=1/16&coarse=none&step=3&view=surface",
  vortex: "method=stokes-schwarz&eps=1/6&ratio=16",
  terraces: "method=msfem&medium=inclusion&contrast=100&H=1/3&quantity=basis&view=surface",
  halo: "method=lod&medium=random&eps=1/32&ratio=2&H=1/16&layers=4&quantity=corrector&chart=decay",
  stiff: "method=coarse-fem&H=1/6&view=slice",
  edges: "method=dg-upscaling&ratio=8&quantity=error",
  waves: "method=dg-upscaling&H=1/6&ratio=8&k=3&quantity=fine-part&view=surface",
};

export type CardId = keyof typeof CARDS;
