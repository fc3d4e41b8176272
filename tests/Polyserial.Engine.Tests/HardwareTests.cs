namespace Polyserial.Engine.Tests;

public sealed class HardwareTests
{
    [Fact]
    public void The_devices_end_with_the_emulator_and_a_session_takes_its_name()
    {
        IReadOnlyList<Device> devices = Hardware.Devices();
        Assert.Distinct(devices.Select(device => device.Name));
        Assert.Equal(("emulator", null), (devices[^1].Name, devices[^1].Obstacle));
        AssertEach(devices, device => Assert.True(device.MemoryBytes > 0 || device.Obstacle?.Length > 0));
        using var session = new Session(new() { Backend = Backend.Gpu, Devices = [devices[^1].Name] });
        Assert.Equal("gpu-emulator", session.Fit(FaultyData.Clean, Estimator.TwoStep).Backend);
    }

    [Fact]
    public void A_device_that_is_not_there_is_refused()
    {
        var execution = new ExecutionOptions { Backend = Backend.Gpu, Devices = ["cuda:99"] };
        Assert.Contains("cuda:99", Assert.Throws<BackendException>(() => new Session(execution)).Message);
        Assert.Contains("cuda:99", Assert.Throws<BackendException>(() => Hardware.Verify(execution)).Message);
        Assert.Throws<ArgumentException>(() => Hardware.Verify(execution with { Backend = Backend.Simd }));
    }

    [Theory]
    [InlineData(1e-12, 1e-9, 1e-6, null, true)]
    [InlineData(2e-11, 0, 0, null, false)]
    [InlineData(0, 2e-8, 0, null, false)]
    [InlineData(0, 0, 2e-5, null, false)]
    [InlineData(double.NaN, 0, 0, null, false)]
    [InlineData(0, double.NaN, 0, null, false)]
    [InlineData(0, 0, double.NaN, null, false)]
    [InlineData(0, 0, 0, "It stopped.", false)]
    public void A_back_end_passes_only_within_every_limit(
        double inSums,
        double inRho,
        double inError,
        string? fault,
        bool passes
    ) =>
        Assert.Equal(
            passes,
            new Verdict("gpu", "any")
            {
                SumError = inSums,
                EstimateError = inRho,
                StandardErrorError = inError,
                Fault = fault,
            }.Passed
        );
}
