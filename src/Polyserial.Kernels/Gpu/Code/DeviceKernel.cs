namespace Polyserial.Kernels.Gpu;

/// <summary>The public methods of <see cref="DeviceKernels"/>.</summary>
internal enum DeviceKernel
{
    SortRows,
    StartRows,
    Draw,
    Redraw,
    TallyDraws,
    StartResamples,
    SumRough,
    SumPrecise,
    Fold,
    Gather,
    Step,
}
