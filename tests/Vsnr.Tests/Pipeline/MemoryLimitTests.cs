using Vsnr.Memory;

namespace Vsnr.Tests.Pipeline;

public class MemoryLimitTests
{
    [Theory]
    [InlineData("0::/slurm/job/step", "slurm/job/step/memory.max=max", "slurm/job/memory.max=6000000", "memory.max=9000000000")]
    [InlineData("5:cpu:/other\n4:memory,hugetlb:/docker/unseen\n0::/", "memory/memory.limit_in_bytes=6000000")]
    public void TheLowestLimitOfAContainersGroupsCounts(string own, params string[] limits)
    {
        DirectoryInfo root = Directory.CreateTempSubdirectory();
        foreach (string[] file in limits.Select(limit => limit.Split('=')))
        {
            string path = Path.Combine(root.FullName, file[0]);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, file[1] + "\n");
        }

        long lowest = FreeMemory.Groups(own.Split('\n'), root.FullName).Min(group => group.Limit);
        root.Delete(recursive: true);
        Assert.Equal(6_000_000, lowest);
    }
}
