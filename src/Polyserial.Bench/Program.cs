using System.Reflection;
using Polyserial.Bench;

var commands = (
    from type in typeof(BenchCommandAttribute).Assembly.GetTypes()
    from method in type.GetMethods(BindingFlags.Public | BindingFlags.Static)
    from command in method.GetCustomAttributes<BenchCommandAttribute>()
    orderby command.Name
    select (command.Name, command.Summary, Method: method)
).ToList();

MethodInfo? chosen = commands.Find(command => command.Name == args.FirstOrDefault()).Method;
bool takesArguments = chosen?.GetParameters().Length > 0;
if (chosen is null || (args.Length > 1 && !takesArguments))
{
    Console.Error.WriteLine("Usage: dotnet run -c Release --project src/Polyserial.Bench -- COMMAND");
    commands.ForEach(command => Console.Error.WriteLine($"  {command.Name,-18}{command.Summary}"));
    return 2;
}

Console.WriteLine(Workloads.Hardware() + "\n");
try
{
    chosen.Invoke(null, BindingFlags.DoNotWrapExceptions, null, takesArguments ? [args[1..]] : [], null);
    return 0;
}
catch (ArgumentException fault) when (fault.ParamName is null)
{
    Console.Error.WriteLine(fault.Message);
    return 2;
}
