// Both the AssemblyScript and the JavaScript kernels import these.

export const RADIAN = 0.017453292519943295;
export const DEGREE = 57.29577951308232;

// atan(u) is u + u q (A0 + A1 q + … + A10 q^10), with q = u², for |u| up to tan(π/8). The polynomial interpolates the
// Taylor series at the 11 Chebyshev nodes of that range of q, and its error is below the rounding of a double.
export const A0 = -0.3333333333333333;
export const A1 = 0.1999999999999552;
export const A2 = -0.14285714284666542;
export const A3 = 0.11111111015256361;
export const A4 = -0.09090904578123903;
export const A5 = 0.07692183190826087;
export const A6 = -0.06664511447381948;
export const A7 = 0.0585814891280221;
export const A8 = -0.0508544973794026;
export const A9 = 0.03923165829558718;
export const A10 = -0.01917688711906225;
