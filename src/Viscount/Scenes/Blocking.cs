namespace Viscount;

/// <summary>The observers whose sight a segment blocks. For any other, it neither hides anything nor is seen.</summary>
public enum Blocking : byte
{
    /// <summary>All: an ordinary wall, or a closed door.</summary>
    Both,

    /// <summary>None: an open door.</summary>
    None,

    /// <summary>Those strictly left of its direction from A to B, with x to the right and y up.</summary>
    Left,

    /// <summary>Those strictly right of that direction.</summary>
    Right,
}
