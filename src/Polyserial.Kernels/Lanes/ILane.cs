namespace Polyserial.Kernels.Lanes;

/// <summary>
/// One number or a vector of them. The formulas are written once against this, without branches, and compiled for
/// each vector width and for the GPU. No operation need handle NaN.
/// </summary>
internal interface ILane<T>
    where T : unmanaged, ILane<T>
{
    /// <summary>Whether the numbers are floats, for which shorter polynomials do.</summary>
    static abstract bool IsSingle { get; }

    static abstract T Of(double value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    /// <summary>a·b + c, fused where the hardware can.</summary>
    static abstract T MulAdd(T a, T b, T c);

    /// <summary>c − a·b, fused where the hardware can.</summary>
    static abstract T NegMulAdd(T a, T b, T c);

    /// <summary>sum·x + coefficient. One call in place of two keeps the JIT within its budget of locals.</summary>
    static abstract T Horner(T sum, T x, double coefficient);

    static abstract T Abs(T x);

    static abstract T Sqrt(T x);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    /// <summary>A whole number within ½ of x, for −1000 &lt; x ≤ 0; below that, some number below −999.</summary>
    static abstract T Round(T x);

    /// <summary>2^k for a whole number k in the range of normal exponents; anything outside it.</summary>
    static abstract T PowerOfTwo(T k);

    /// <summary>⌊log₂ x⌋ for a positive normal x.</summary>
    static abstract T Exponent(T x);

    static abstract T IfLess(T left, T right, T then, T otherwise);
}

/// <summary>A lane that holds one number, as a GPU's thread does.</summary>
internal interface IScalarLane<T> : ILane<T>
    where T : unmanaged, IScalarLane<T>
{
    double AsDouble { get; }

    static abstract T OfWhole(int value);
}

/// <summary>A lane that holds several numbers.</summary>
internal interface IVectorLane<T> : ILane<T>
    where T : unmanaged, IVectorLane<T>
{
    static abstract int Width { get; }

    static abstract double Sum(T x);

    /// <summary>(source − origin)·scale. Where only half a vector of floats is available, the rest is 0.</summary>
    static abstract unsafe T Load(double* source, int available, double origin, double scale);
}
