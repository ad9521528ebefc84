using System.Text.Json;
using Viscount.Partitions;
using Viscount.Planning;
using Viscount.Scenes;

namespace Viscount.Storage;

/// <summary>The sections of a <see cref="Partition"/>: those that all have, and in each subclass its own.</summary>
internal abstract class PartitionKind(string name) : IndexKind(name)
{
    private const string Edges = "edges";
    private const string Cells = "cells";

    public static PartitionKind Vsp { get; } = new VspKind();

    public static PartitionKind Relaxed { get; } = new RelaxedKind();

    public static PartitionKind Regions { get; } = new RegionsKind();

    public static PartitionKind Lookup { get; } = new LookupKind();

    public static PartitionKind[] All => [Vsp, Relaxed, Regions, Lookup];

    public static PartitionKind Of(Partition partition) => partition switch
    {
        ExactPartition => Vsp,
        RelaxedPartition => Relaxed,
        LookupPartition => Lookup,
        _ => Regions,
    };

    public static IndexWriter Writer(Partition partition)
    {
        var kind = Of(partition);
        var writer = new IndexWriter(kind, partition.Scene);
        QuestionSections.Add(writer, partition.Question.By, partition.Question.Listed);
        writer.AddValue(Edges, partition.EdgeCount);
        writer.AddValue(Cells, partition.CellCount);
        if (kind != Lookup)
        {
            TreeSections.Add(writer, partition.Scene, partition.Tree);
        }

        kind.AddOwn(writer, partition);
        return writer;
    }

    public Partition Open(string path, long? memoryLimit)
    {
        using var file = IndexFile.Open(path);
        return Read(file, memoryLimit);
    }

    public Partition Read(IndexFile file, long? memoryLimit) =>
        Read(file, file.Scene, Structures.Of(file.Scene, memoryLimit));

    /// <summary>Reads the partition for the file's scene, which may be in other units, and its structures.</summary>
    public Partition Read(IndexFile file, Scene scene, Structures structures)
    {
        file.RequireKind(this);
        var (edges, cells) = (file.Value<long>(Edges), file.Value<long>(Cells));
        file.Require(edges >= 0, Edges);
        file.Require(cells >= 0, Cells);
        var question = QuestionSections.Read(file) with { Scene = scene, Structures = structures };
        return ReadOwn(file, question, (edges, cells));
    }

    public override void Describe(IndexFile file, Utf8JsonWriter json)
    {
        var partition = Read(file, null);
        json.WriteString(QuestionSections.By, QuestionSections.NameOf(partition.Question.By));
        json.WriteNumber("targets", partition.TargetCount);
        DescribeOwn(partition, json);
        json.WriteNumber(Edges, partition.EdgeCount);
        json.WriteNumber(Cells, partition.CellCount);
    }

    protected abstract void AddOwn(IndexWriter writer, Partition partition);

    protected abstract Partition ReadOwn(IndexFile file, Question question, (long Edges, long Cells) size);

    protected virtual void DescribeOwn(Partition partition, Utf8JsonWriter json)
    {
    }

    private sealed class VspKind() : PartitionKind("vsp")
    {
        protected override void AddOwn(IndexWriter writer, Partition partition) =>
            TreeSections.AddSets(writer, partition.Tree);

        protected override Partition ReadOwn(IndexFile file, Question question, (long Edges, long Cells) size) =>
            new ExactPartition(question, TreeSections.ReadWithSets(file, question.Targets), size);
    }

    private sealed class RelaxedKind() : PartitionKind("relaxed")
    {
        private const string Slack = "slack";
        private const string Method = "method";

        protected override void AddOwn(IndexWriter writer, Partition partition)
        {
            var relaxed = (RelaxedPartition)partition;
            writer.AddValue(Slack, relaxed.Slack);
            writer.AddValue(Method, relaxed.Method == Relaxation.Cutting ? 1 : 0);
        }

        protected override Partition ReadOwn(IndexFile file, Question question, (long Edges, long Cells) size)
        {
            var (slack, method) = (file.Value<int>(Slack), file.Value<int>(Method));
            file.Require(slack >= 0, Slack);
            file.Require(method is 0 or 1, Method);
            return new RelaxedPartition(
                question,
                TreeSections.Read(file, question.Targets, slack),
                size,
                slack,
                method == 1 ? Relaxation.Cutting : Relaxation.Bands);
        }

        protected override void DescribeOwn(Partition partition, Utf8JsonWriter json)
        {
            var relaxed = (RelaxedPartition)partition;
            json.WriteNumber(Slack, relaxed.Slack);
            json.WriteString(Method, relaxed.Method.ToString().ToLowerInvariant());
        }
    }

    private sealed class RegionsKind() : PartitionKind("regions")
    {
        protected override void AddOwn(IndexWriter writer, Partition partition) =>
            TreeSections.AddParts(writer, ((TargetRegions)partition).Regions);

        protected override Partition ReadOwn(IndexFile file, Question question, (long Edges, long Cells) size) =>
            new TargetRegions(
                question,
                TreeSections.ReadRegions(file, new TargetSegments(question.Targets, question.Numbers).All.Length),
                size);

        protected override void DescribeOwn(Partition partition, Utf8JsonWriter json) =>
            json.WriteNumber(TreeSections.Pieces, ((TargetRegions)partition).Pieces);
    }
}
