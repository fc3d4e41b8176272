using System.Linq.Expressions;
using static System.Linq.Expressions.Expression;

namespace Polyserial.Ptx;

/// <summary>Compiles one block of PTX for the processor, instruction by instruction.</summary>
internal sealed class PtxTranslator(PtxProgram program)
{
    private static readonly Dictionary<string, Type> Types = new()
    {
        ["pred"] = typeof(bool),
        ["f32"] = typeof(float),
        ["f64"] = typeof(double),
        ["b8"] = typeof(byte),
        ["b32"] = typeof(int),
        ["s32"] = typeof(int),
        ["u32"] = typeof(uint),
        ["b64"] = typeof(long),
        ["s64"] = typeof(long),
        ["u64"] = typeof(ulong),
    };

    private readonly ParameterExpression _registers = Parameter(typeof(long[]));
    private readonly ParameterExpression _memory = Parameter(typeof(PtxMemory.Access));
    private readonly Dictionary<string, ParameterExpression> _written = [];
    private readonly List<ParameterExpression> _locals = [];
    private readonly List<Expression> _body = [];

    public Func<long[], PtxMemory.Access, int> Compile(PtxInstruction[] instructions, int next)
    {
        Expression exit = Constant(next);
        foreach (PtxInstruction instruction in instructions)
        {
            if (instruction.Name is "bra" or "ret")
            {
                Expression target = Constant(
                    instruction.Name == "ret" ? PtxBlock.Returned : program.BlockAt(instruction.Operands[0])
                );
                exit = instruction.Guard is { } guard ? Condition(Read(guard, typeof(bool)), target, exit) : target;
            }
            else
            {
                Translate(instruction);
            }
        }

        _body.AddRange(
            _written
                .Where(register => register.Key[0] != PtxFusion.Temporary)
                .Select(register => Assign(Place(register.Key), Reinterpret(register.Value, typeof(long))))
        );
        return Lambda<Func<long[], PtxMemory.Access, int>>(Block(_locals, [.. _body, exit]), _registers, _memory)
            .Compile();
    }

    private static Expression Reinterpret(Expression value, Type to) =>
        value.Type == to ? value
        : value.Type == typeof(double) ? Reinterpret(Bits(nameof(BitConverter.DoubleToInt64Bits), value), to)
        : value.Type == typeof(float) ? Reinterpret(Bits(nameof(BitConverter.SingleToInt32Bits), value), to)
        : value.Type == typeof(bool) ? Reinterpret(Condition(value, Constant(1), Constant(0)), to)
        : to == typeof(double) ? Bits(nameof(BitConverter.Int64BitsToDouble), Convert(value, typeof(long)))
        : to == typeof(float) ? Bits(nameof(BitConverter.Int32BitsToSingle), Convert(value, typeof(int)))
        : to == typeof(bool) ? NotEqual(value, Default(value.Type))
        : Convert(value, to);

    private static MethodCallExpression Bits(string method, Expression value) =>
        Call(typeof(BitConverter), method, null, value);

    /// <summary>A comparison that ends in u also holds for NaN.</summary>
    private static Expression Compare(string relation, Expression a, Expression b) =>
        relation switch
        {
            "eq" => Equal(a, b),
            "ne" or "neu" => NotEqual(a, b),
            "lt" or "lo" => LessThan(a, b),
            "le" or "ls" => LessThanOrEqual(a, b),
            "gt" or "hi" => GreaterThan(a, b),
            "ge" or "hs" => GreaterThanOrEqual(a, b),
            "ltu" => Not(GreaterThanOrEqual(a, b)),
            "leu" => Not(GreaterThan(a, b)),
            "gtu" => Not(LessThanOrEqual(a, b)),
            "geu" => Not(LessThan(a, b)),
            _ => throw new NotSupportedException($"The comparison {relation} is not known."),
        };

    private void Translate(PtxInstruction instruction)
    {
        string[] opcode = instruction.Opcode;
        string[] operands = instruction.Operands;
        Type type = Types[instruction.Type];
        Expression Source(int index) => Read(operands[index], type);
        Expression Own(string method, params Expression[] arguments) => Call(type, method, null, arguments);
        Expression Memory(string method, string address, params IEnumerable<Expression> values) =>
            Call(_memory, method, [type], [Address(address), .. values]);

        if (instruction.Guard is not null || (opcode[^2][0] == 'v' && opcode is not ["st", .., "v2", "b32"]))
        {
            throw new NotSupportedException($"This form of {string.Join('.', opcode)} is not known.");
        }

        if (opcode is ["st", ..] or ["red", "global", "add", _])
        {
            _body.Add(Memory(opcode[0] == "st" ? "Store" : "Add", operands[0], Source(1)));
            _body.AddRange(opcode is [.., "v2", "b32"] ? [Memory("Store", operands[0] + "+4", Source(2))] : []);
            return;
        }

        string number = instruction.Type[0] == 'f' ? "Number" : "";
        Expression result = opcode switch
        {
            ["mov" or "cvta", ..] or ["ld", "param", _] => Source(1),
            ["ld", ..] => Memory("Load", operands[1]),
            ["cvt", _, _] or ["cvt", "rn" or "rzi", _, _] => Convert(Source(1), Types[opcode[^2]]),
            ["atom", "global", "add", _] => Memory("Add", operands[1], Source(2)),
            ["fma", _] => Own("FusedMultiplyAdd", Source(1), Source(2), Source(3)),
            ["ex2", "approx", "ftz", "f32"] => Call(typeof(Approximations), "Exp2", null, Source(1)),
            ["lg2", "approx", "ftz", "f32"] => Call(typeof(Approximations), "Log2", null, Source(1)),
            ["div", "approx", "ftz", "f32"] => Call(typeof(Approximations), "Divide", null, Source(1), Source(2)),
            ["add", _] => Add(Source(1), Source(2)),
            ["sub", _] => Subtract(Source(1), Source(2)),
            ["mul", "wide", "u32"] => Multiply(Convert(Source(1), typeof(ulong)), Convert(Source(2), typeof(ulong))),
            ["mul", _] or ["mul", "lo", _] => Multiply(Source(1), Source(2)),
            ["mad", "lo", _] => Add(Multiply(Source(1), Source(2)), Source(3)),
            ["div", _] or ["div", "rn", _] => Divide(Source(1), Source(2)),
            ["rem", _] => Modulo(Source(1), Source(2)),
            ["rcp", "rn", _] => Divide(Convert(Constant(1), type), Source(1)),
            ["sqrt", "rn", _] => Own("Sqrt", Source(1)),
            ["min", _] => Own("Min" + number, Source(1), Source(2)),
            ["max", _] => Own("Max" + number, Source(1), Source(2)),
            ["abs", _] => Own("Abs", Source(1)),
            ["neg", _] => Negate(Source(1)),
            ["not", _] => Not(Source(1)),
            ["and", _] => And(Source(1), Source(2)),
            ["or", _] => Or(Source(1), Source(2)),
            ["xor", _] => ExclusiveOr(Source(1), Source(2)),
            ["shl", _] => LeftShift(Source(1), Read(operands[2], typeof(int))),
            ["shr", _] => RightShift(Source(1), Read(operands[2], typeof(int))),
            ["selp", _] => Condition(Read(operands[3], typeof(bool)), Source(1), Source(2)),
            ["setp", var relation, _] => Compare(relation, Source(1), Source(2)),
            _ => throw new NotSupportedException($"The instruction {string.Join('.', opcode)} is not known."),
        };
        _locals.Add(Variable(result.Type));
        _body.Add(Assign(_locals[^1], result));
        _written[operands[0]] = _locals[^1];
    }

    private IndexExpression Place(string register) => ArrayAccess(_registers, Constant(program.Registers[register]));

    private Expression Address(string operand) =>
        operand.Split('+').Select(term => Read(term, typeof(long))).Aggregate((sum, term) => Add(sum, term));

    private Expression Read(string operand, Type type) =>
        operand[0] == '!' ? Not(Read(operand[1..], type))
        : operand[0] == '~' ? Negate(Read(operand[1..], type))
        : Reinterpret(
            _written.TryGetValue(operand, out ParameterExpression? local) ? local
                : program.Registers.ContainsKey(operand) ? Place(operand)
                : Constant(PtxLaunch.Constant(operand)),
            type
        );

    /// <summary>
    /// A card's quick functions, with about the errors that NVIDIA allows them, and all in one direction.
    /// </summary>
    private static class Approximations
    {
        public static float Exp2(float x) => Flushed(Coarse(float.Exp2(x)));

        public static float Log2(float x) => (float)(Math.Floor(Math.Log2(x) * (1 << 22)) / (1 << 22));

        public static float Divide(float a, float b) => Flushed(a * Flushed(Coarse(1 / b)));

        private static float Coarse(float x) => BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(x) & ~1);

        private static float Flushed(float x) => float.IsSubnormal(x) ? 0 : x;
    }
}
