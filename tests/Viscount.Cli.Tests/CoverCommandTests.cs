using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public class CoverCommandTests
{
    private const string Header = "observer,x,y,gain,covered";

    private static readonly string[] Three = ["--at", "-4,0", "--at", "7,0", "--at", "0,0"];

    [Fact]
    public void TheRoomAndTheShedTakeTwo() =>
        Assert.Equal(
            (0, $"{Header}\n2,0,0,4,4\n1,7,0,1,5\n",
                "2 of 3 candidates see, at least in part, 5 of the 5 segments that can be seen; lower bound 2 "
                    + "candidates, so this is optimal\n"),
            Tool.InRoom("cover", Three));

    [Theory]
    [InlineData("--share", "0.8", "lower bound 1 candidates")]
    [InlineData("--most", "1", "upper bound 4 segments")]
    public void AShareOrALimitLeavesOutTheShed(string option, string value, string bound)
    {
        var run = Tool.InRoom("cover", [.. Three, option, value]);
        Assert.Equal($"{Header}\n2,0,0,4,4\n", run.Output);
        Assert.Contains(bound, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void WhatNoCandidateSeesIsNamedAndListed()
    {
        Assert.EndsWith(
            "no candidate sees 1 of the 2 objects: \"=shed\"\n",
            Tool.InRoom("cover", "--at", "0,0", "--by", "object").Error,
            StringComparison.Ordinal);
        Assert.Equal((0, "segment,object\n4,'=shed\n", ""), Tool.InRoom("cover", "--at", "0,0", "--unseen"));
    }

    [Fact]
    public void CandidatesKeepTheirOwnConesAndColumns()
    {
        using var folder = new Folder();
        File.WriteAllText(
            folder.PathOf("c.csv"), "x,y,name,bearing,fov\n0,0,north,0,10\n0,0,wide,0,180\n0,0,south,180,10\n");
        Assert.Equal(
            $"{Header},name\n1,0,0,3,3,wide\n2,0,0,1,4,south\n",
            Tool.InRoom("cover", "--observers", folder.PathOf("c.csv")).Output);
    }

    [Fact]
    public void AMaskKeepsTheGridsCandidatesIndoors()
    {
        var run = Tool.InRoom("cover", "--cell", "2", "--mask", "outside");
        Assert.Equal($"{Header}\n0,-1,1,4,4\n", run.Output);
        Assert.StartsWith("1 of 4 candidates", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(2, "there are no candidates")]
    [InlineData(2, "there are no candidates", "--mask", "inside")]
    [InlineData(2, "use one kind", "--cell", "1", "--at", "0,0")]
    [InlineData(2, "--share cannot be", "--cell", "1", "--share", "90")]
    [InlineData(2, "--most cannot be", "--cell", "1", "--most", "0")]
    [InlineData(1, "past the limit of 10,000,000 candidates", "--cell", "0.001")]
    [InlineData(1, "--memory", "--cell", "0.02", "--memory", "5MB")]
    public void ACallThatCannotBeAnsweredSaysWhy(int exit, string reason, params string[] options)
    {
        var run = Tool.InRoom("cover", options);
        Assert.Equal((exit, ""), (run.Exit, run.Output));
        Assert.Contains(reason, run.Error, StringComparison.Ordinal);
    }
}
