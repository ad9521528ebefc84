using System.Text;
using System.Xml;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>Steps through XML. A fault in its content throws a <see cref="FormatException"/>.</summary>
internal static class XmlElements
{
    /// <summary>Moves to the next child of the element at a depth. False at that element's end.</summary>
    public static bool NextChild(this XmlReader xml, int depth)
    {
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.Depth > Shape.MaxDepth)
            {
                throw new FormatException($"elements nest deeper than the limit of {Shape.MaxDepth}; check the file");
            }

            if (xml.Depth == depth + 1 && xml.NodeType == XmlNodeType.Element)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>An attribute of the current element as a coordinate.</summary>
    public static double Number(this XmlReader xml, string attribute)
    {
        byte[] text = Encoding.UTF8.GetBytes(xml[attribute]?.Trim() ?? "");
        return Coordinate.TryParse(text, out double value) && Coordinate.IsInRange(value)
            ? value
            : throw new FormatException($"the {attribute} {Coordinate.Problem(text)}");
    }
}
