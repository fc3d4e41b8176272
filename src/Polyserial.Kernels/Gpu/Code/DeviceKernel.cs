namespace Polyserial.Kernels.Gpu;

/// <summary>The public methods of <see cref="DeviceKernels"/>.</summary>
internal enum DeviceKernel
{
    SumRough,
    SumPrecise,
    Fold,
    Gather,
    Solve,
    ScanTallies,
    TallyRows,
    PlaceRows,
    SurveyRows,
    Draw,
    Redraw,
    TallyDraws,
    PlaceDraws,
    SurveyDraws,
}
