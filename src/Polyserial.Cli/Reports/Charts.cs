using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace Polyserial.Cli.Reports;

/// <summary>The look that all pictures share.</summary>
internal static class Charts
{
    // The palette of Okabe and Ito, which colour-blind readers can tell apart.
    public static readonly OxyColor[] Palette =
    [
        .. "#d55e00 #e69f00 #009e73 #0072b2 #cc79a7 #56b4e9 #000000 #999999".Split(' ').Select(OxyColor.Parse),
    ];

    public static OxyColor Red => Palette[0];

    public static OxyColor Blue => Palette[3];

    public static OxyColor Diverging(double value) =>
        OxyColor.Interpolate(OxyColors.White, value < 0 ? Red : Blue, Math.Abs(value));

    public static string Hex(OxyColor colour) => $"#{colour.R:x2}{colour.G:x2}{colour.B:x2}";

    public static PlotModel Plot(Axis bottom, Axis left)
    {
        bottom.Position = AxisPosition.Bottom;
        left.Position = AxisPosition.Left;

        // OxyPlot measures text narrower than browsers draw it.
        left.AxisTitleDistance = 30;
        left.IntervalLength = 36;
        return new()
        {
            Axes = { bottom, left },
            Culture = CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            PlotAreaBorderColor = OxyColor.Parse("#7b8794"),
            Padding = new(14, 8, 20, 12),
        };
    }

    public static LinearAxis Numbers(string title) =>
        new()
        {
            Title = Plain(title, 60),
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#e8ebee"),
            MinorTickSize = 0,
            MinimumPadding = 0.04,
            MaximumPadding = 0.04,
            AxisTitleDistance = 8,
            StringFormat = "g10",
        };

    /// <summary>An axis with a name at 0, 1, 2 and so on; with many names, at every few.</summary>
    public static LinearAxis Names(string title, IReadOnlyList<string> names) =>
        new()
        {
            Title = Plain(title, 50),
            Minimum = -0.6,
            Maximum = names.Count - 0.4,
            MajorStep = (names.Count + 14) / 15,
            MinorTickSize = 0,
            AxisTitleDistance = 8,
            LabelFormatter = position => Plain(names.ElementAtOrDefault((int)Math.Round(position)) ?? "", 24),
        };

    public static LineAnnotation Guide(LineAnnotationType direction, double at) =>
        new()
        {
            Type = direction,
            X = at,
            Y = at,
            Color = OxyColors.Black,
            LineStyle = LineStyle.Dash,
        };

    public static string Shorten(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)] + "…";

    /// <summary>
    /// Keeps OxyPlot from reading ^{ and _{ as markup, and XML from meeting characters that it forbids.
    /// </summary>
    private static string Plain(string text, int length) =>
        string.Concat(
                Printable
                    .Escape(Shorten(text, length))
                    .EnumerateRunes()
                    .Where(rune => rune.Value is not (0xFFFE or 0xFFFF))
            )
            .Replace("{", "\u200b{");
}
