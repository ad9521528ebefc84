using Viscount;

// Occlusion culling costs time of its own, so it pays only where less than this share of the scene is in view.
const double Threshold = 0.3;
const int Frames = 600;

// An open wood of 40,000 trees, with a hut in the middle whose door faces west.
Segment[] hut =
    [new(90, 90, 110, 90), new(110, 90, 110, 110), new(110, 110, 90, 110), new(90, 110, 90, 101), new(90, 99, 90, 90)];
var scene = new Scene([.. SceneGenerator.A(40_000, seed: 7).Segments, .. hut]);
var estimator = Estimator.Build(scene);

bool culling = false;
for (int frame = 0; frame < Frames; frame++)
{
    // The camera walks through the wood and into the hut.
    var camera = new Point(20 + (80.0 * frame / Frames), 100.25);
    var estimate = estimator.Decide(camera, Threshold);

    // Too close to call: either way costs about the same, so keep the last frame's.
    bool pays = estimate.IsBelow(Threshold) ?? culling;
    if (frame == 0 || pays != culling)
    {
        Console.WriteLine(
            $"Frame {frame}: {estimate.Low:P0} to {estimate.High:P0} of the scene is in view, so culling is "
                + $"{(pays ? "on" : "off")}.");
    }

    culling = pays;
}
