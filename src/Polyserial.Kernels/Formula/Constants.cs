namespace Polyserial.Kernels.Formula;

internal static class Constants
{
    public const double Log2E = 1.4426950408889634;
    public const double Ln2 = 0.6931471805599453;
    public const double InverseSqrtTwoPi = 0.3989422804014327;
    public const double Log2SqrtTwoPi = 1.3257480647361595;
}
