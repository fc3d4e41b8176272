namespace Polyserial.Kernels.Bivariate;

/// <summary>Evaluates the polychoric and the Pearson model. An instance serves one thread.</summary>
internal interface IPairKernels
{
    void Evaluate(TableEvaluation table);

    void Evaluate(PearsonEvaluation points);
}
