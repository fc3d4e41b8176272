namespace Polyserial.Engine.Numerics;

/// <summary>
/// Eigenvalues and eigenvectors by Householder reflections and shifted QR steps (Golub and Van Loan, section 8.3).
/// MathNet's cannot be cancelled, and finds its provider by reflection, which a native build lacks.
/// </summary>
internal sealed class SymmetricEigen
{
    private readonly int _size;
    private readonly double[] _beside;
    private readonly double[] _vectors;

    /// <summary>Decomposes a matrix that is given row by row.</summary>
    public SymmetricEigen(ReadOnlySpan<double> matrix, int size, bool wantsVectors, CancellationToken cancellation)
    {
        _size = size;
        Values = new double[size];
        _beside = new double[size];
        _vectors = new double[wantsVectors ? size * size : 0];
        for (int i = 0; i < _vectors.Length; i += size + 1)
        {
            _vectors[i] = 1;
        }

        MakeTridiagonal(matrix.ToArray(), cancellation);
        for (int last = size - 1; last > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            int first = last;
            while (first > 0 && Math.Abs(_beside[first - 1]) > 1e-16 * (Math.Abs(Values[first]) + 1))
            {
                first--;
            }

            if (first == last)
            {
                last--;
            }
            else
            {
                Step(first, last);
            }
        }
    }

    /// <summary>In no order. Their error is small beside 1, the mean eigenvalue of a correlation matrix.</summary>
    public double[] Values { get; }

    public Span<double> VectorOf(int index) => _vectors.AsSpan(index * _size, _size);

    private void MakeTridiagonal(double[] matrix, CancellationToken cancellation)
    {
        double[] work = new double[_size];
        for (int k = 0; k < _size; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            Values[k] = matrix[(k * _size) + k];
            Span<double> v = matrix.AsSpan((k * _size) + k + 1, _size - k - 1);
            double norm = Math.Sqrt(LongSpans.Dot(v, v));
            if (norm < 1e-100)
            {
                continue;
            }

            // With H = I − τvvᵀ, p = τAv and w = p − (τ/2)(pᵀv)v, the rest of the matrix becomes A − vwᵀ − wvᵀ.
            _beside[k] = -Math.CopySign(norm, v[0]);
            v[0] -= _beside[k];
            double tau = 2 / LongSpans.Dot(v, v);
            Span<double> w = work.AsSpan(0, v.Length);
            Span<double> Rest(int i) => matrix.AsSpan(((k + 1 + i) * _size) + k + 1, _size - k - 1);
            for (int i = 0; i < v.Length; i++)
            {
                w[i] = tau * LongSpans.Dot(v, Rest(i));
            }

            LongSpans.AddScaled(w, -0.5 * tau * LongSpans.Dot(w, v), v);
            for (int i = 0; i < v.Length; i++)
            {
                LongSpans.AddScaled(Rest(i), -v[i], w);
                LongSpans.AddScaled(Rest(i), -w[i], v);
            }

            ReflectVectors(k + 1, v, tau, work);
        }
    }

    private void ReflectVectors(int first, ReadOnlySpan<double> v, double tau, Span<double> mix)
    {
        if (_vectors.Length == 0)
        {
            return;
        }

        mix.Clear();
        for (int i = 0; i < v.Length; i++)
        {
            LongSpans.AddScaled(mix, v[i], VectorOf(first + i));
        }

        for (int i = 0; i < v.Length; i++)
        {
            LongSpans.AddScaled(VectorOf(first + i), -tau * v[i], mix);
        }
    }

    /// <summary>One QR step with Wilkinson's shift, as rotations that chase a bulge down the block.</summary>
    private void Step(int first, int last)
    {
        double[] d = Values,
            e = _beside;
        double half = 0.5 * (d[last - 1] - d[last]),
            shift =
                d[last] - (e[last - 1] * e[last - 1] / (half + Math.CopySign(double.Hypot(half, e[last - 1]), half))),
            x = d[first] - shift,
            bulge = e[first];
        for (int k = first; k < last; k++)
        {
            double r = double.Hypot(x, bulge);
            (double c, double s) = r == 0 ? (1, 0) : (x / r, bulge / r);
            if (k > first)
            {
                e[k - 1] = r;
            }

            double moved = (s * s * (d[k + 1] - d[k])) + (2 * c * s * e[k]);
            x = e[k] = (c * s * (d[k + 1] - d[k])) + (((c * c) - (s * s)) * e[k]);
            d[k] += moved;
            d[k + 1] -= moved;
            if (k + 1 < last)
            {
                bulge = s * e[k + 1];
                e[k + 1] = c * e[k + 1];
            }

            if (_vectors.Length > 0)
            {
                LongSpans.Rotate(VectorOf(k), VectorOf(k + 1), c, s);
            }
        }
    }
}
