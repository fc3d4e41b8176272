namespace Polyserial.Kernels.Gpu;

/// <summary>The public methods of <see cref="DeviceKernels"/>.</summary>
internal enum DeviceKernel
{
    DrawRows,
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
