using System.Text.Json;
using Viscount.Sampling;
using Viscount.Scenes;

namespace Viscount.Storage;

/// <summary>The sections of an <see cref="Estimator"/>.</summary>
internal sealed class SampleKind() : IndexKind("sample")
{
    private const string Sample = "sample";
    private const string Confidence = "confidence";
    private const string Views = "views";
    private const string LayoutCode = "layout";
    private const string Indexed = "indexed";
    private const string Occluders = "occluders";

    // A layout's index here is its code in files, so new layouts must be added at the end.
    private static readonly Layout[] LayoutsByCode = [Layout.Auto, Layout.Walk, Layout.Occluders, Layout.Regions];

    public static SampleKind Instance { get; } = new();

    public static IndexWriter Writer(SampleIndex index)
    {
        var writer = new IndexWriter(Instance, index.Scene);
        QuestionSections.Add(writer, index.By, index.Targets);
        writer.Add<int>(Sample, index.Sample);
        writer.AddValue(Confidence, index.Confidence);
        writer.AddValue(Views, index.Views);
        writer.AddValue(LayoutCode, Array.IndexOf(LayoutsByCode, index.Layout));
        writer.AddValue(Indexed, index.Indexed);
        for (int i = 0; i < index.Tables.Length; i++)
        {
            writer.Add(Occluders, index.Tables[i], i);
        }

        if (index.Regions is { } regions)
        {
            TreeSections.Add(writer, index.Scene, regions.Trees);
            TreeSections.AddParts(writer, regions);
        }

        return writer;
    }

    public static SampleIndex Read(IndexFile file)
    {
        file.RequireKind(Instance);
        var (question, layout) = (QuestionSections.Read(file), file.Value<int>(LayoutCode));
        var index = new SampleIndex
        {
            Scene = file.Scene,
            By = question.By,
            Targets = question.Listed,
            Sample = file.Copy<int>(Sample),
            Confidence = file.Value<double>(Confidence),
            Views = file.Value<double>(Views),
            Layout = (uint)layout < LayoutsByCode.Length ? LayoutsByCode[layout]
                : throw file.Error(
                    "the index has a layout that this release does not know; upgrade Viscount or rebuild the index"),
            Indexed = file.Value<int>(Indexed),
        };
        int segments = Check(file, index, question.Targets);
        ReadOnlyMemory<uint>[] tables = index.Layout == Layout.Occluders
            ? [.. Enumerable.Range(0, index.Indexed).Select(i => file.Map<uint>(Occluders, i))]
            : [];
        file.Require(
            file.All(tables.Length, i => OccluderTable.IsValid(tables[i].Span, index.Scene.Segments.Length)),
            Occluders);
        return index with
        {
            Tables = tables,
            Regions = index.Layout == Layout.Regions ? TreeSections.ReadRegions(file, segments) : null,
        };
    }

    public override void Describe(IndexFile file, Utf8JsonWriter json)
    {
        var index = Read(file);
        json.WriteString(QuestionSections.By, QuestionSections.NameOf(index.By));
        json.WriteString(LayoutCode, index.AnswersExactly ? "exact" : index.Layout.ToString().ToLowerInvariant());
        if (index.Regions is { } regions)
        {
            json.WriteNumber(TreeSections.Pieces, regions.Parts);
        }

        json.WriteNumber(Confidence, index.Confidence);
        json.WriteBoolean("everywhere", index.Views > 1);
        json.WriteStartArray(Sample);
        Array.ForEach(index.Sample, json.WriteNumberValue);
        json.WriteEndArray();
    }

    /// <summary>Checks the small sections, and gives the number of the sample's segments.</summary>
    private static int Check(IndexFile file, SampleIndex index, TargetSet targets)
    {
        file.Require(
            index.Sample.All(targets.Contains) && QuestionSections.IsAscending([.. index.Sample.Order()])
                && (index.Sample.Length > 0 || targets.Count == 0),
            Sample);
        file.Require(index.Confidence is > 0 and < 1, Confidence);
        file.Require(index.Views is >= 1 and <= double.MaxValue, Views);
        int segments = new SampledSegments(targets, index.Sample).All.Length;
        file.Require((uint)index.Indexed <= (index.Layout == Layout.Occluders ? segments : 0), Indexed);
        return segments;
    }
}
