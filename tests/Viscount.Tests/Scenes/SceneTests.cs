namespace Viscount.Tests.Scenes;

public class SceneTests
{
    private static readonly Segment[] Wall = [new(0, 0, 1, 1)];

    [Fact]
    public void ABadArgumentIsRefusedByName()
    {
        Assert.Throws<ArgumentNullException>("segments", () => new Scene(null!));
        Assert.Throws<ArgumentException>("segments", () => new Scene([new(0, 0, double.NaN, 1)]));
        Assert.Throws<ArgumentNullException>("objects", () => Scene.WithObjects(Wall, null!, ["a"]));
        Assert.Throws<ArgumentException>("names", () => Scene.WithObjects(Wall, [0], [null!]));
        Assert.Throws<ArgumentException>("objects", () => Scene.WithObjects(Wall, [0], []));
        Assert.All(
            new int[][] { [], [-1], [1], [0, 0] },
            objects =>
                Assert.Throws<ArgumentException>(nameof(objects), () => Scene.WithObjects(Wall, objects, ["a"])));
    }
}
