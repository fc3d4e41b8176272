using Polyserial.Data.Levels;
using Polyserial.Data.Tables;

namespace Polyserial.Data.Variables;

/// <summary>Recognises survey weights. A "weight" is as often that of a body, so its values count too.</summary>
internal static class WeightColumns
{
    private static readonly string[] Words = ["weight", "wght", "wgt", "wt", "gewicht", "poids", "peso", "pw", "pond"];

    /// <summary>What stands before one of the words in a name such as "survey weight".</summary>
    private static readonly string[] Kinds =
        "survey,svy,sample,sampling,samp,design,poststrat,stratification,raking,raked,replicate,rep,psp".Split(',');

    /// <summary>The starts of the names in the ESS, GSS, NHANES, BRFSS, ACS, CPS, PISA and TIMSS.</summary>
    private static readonly string[] Names = (
        "dweight,pweight,anweight,wtss,wtmec,wtint,wtsaf,wtdr,llcpwt,finalwt,fnlwgt,perwt,hhwt,pwgtp,wtfinl,wfstu,"
        + "totwgt"
    ).Split(',');

    /// <summary>Why the column looks like weights; null if it does not.</summary>
    public static string? Evidence(Column column, Extremes ends)
    {
        if (column.Texts.Count > 0 || ends.Least < 0)
        {
            return null;
        }

        string name = string.Concat(Labels.Fold(column.Name).Where(char.IsLetter));
        bool Starts(string start) => name.StartsWith(start, StringComparison.Ordinal);
        string[] words = Array.FindAll(Words, word =>
            word.Length > 4 ? name.Contains(word) : Starts(word) || name.EndsWith(word, StringComparison.Ordinal)
        );
        if (Names.Any(Starts) || words.Any(word => Kinds.Any(kind => name.Contains(kind + word))))
        {
            return "by its name";
        }

        double sum = 0;
        double squares = 0;
        foreach (double cell in words.Length > 0 || (ends.Least < 1 && ends.Greatest > 1) ? column.Cells : [])
        {
            sum += cell > 0 ? cell : 0;
            squares += cell > 0 ? cell * cell : 0;
        }

        double mean = sum / ends.Count;
        double variation = Math.Sqrt((squares / ends.Count / (mean * mean)) - 1);

        // Weights are scaled to the size of the sample, or else of the population.
        bool isScaled = Math.Abs(mean - 1) < 0.15 || (mean > 1000 && variation > 0.6);
        return !(variation > 0.01) ? null
            : words.Length > 0 && isScaled && !Starts("weighted") ? "by its name and size"
            : ends.Count >= 100 && Math.Abs(mean - 1) < 2e-5 && column.Cells.Distinct().Skip(20).Any() ? "its mean is 1"
            : null;
    }
}
