/*
 * Viscount: exact visibility in 2D scenes of walls. docs/c.md is the manual.
 *
 * 1. A call returns VISCOUNT_OK or the kind of fault, and viscount_error() then says what was wrong. A handle that a
 *    failed call was to make is 0.
 * 2. A handle is a number that is never used twice, and is freed by viscount_free(). Handles may be freed in any order:
 *    each keeps alive what it needs. One that is freed, or of the wrong kind, gives VISCOUNT_BAD_HANDLE.
 * 3. The library keeps no pointer that it is given. A pointer may be NULL where its length is 0, or where it is marked
 *    "or NULL". Lengths count elements, except in viscount_get(). Text and paths are UTF-8.
 * 4. Any call may be made on any thread at any time, but not in a signal handler.
 * 5. Calls marked "frame" run on the caller's thread, and allocate nothing once warm.
 */
#ifndef VISCOUNT_H
#define VISCOUNT_H

#include <math.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of this header, and of the tool, the packages and the wheel, whose builds all read it from here. */
#define VISCOUNT_RELEASE "1.0.0"

/* Changes when a program that was compiled against an earlier header would break. Additions leave it as it is. */
#define VISCOUNT_ABI 1

typedef int32_t viscount_status;
enum {
    VISCOUNT_OK = 0,
    VISCOUNT_BAD_ARGUMENT = 1, /* a null, a length, an option or a value out of range */
    VISCOUNT_BAD_HANDLE = 2,
    VISCOUNT_SHORT_BUFFER = 3, /* the length needed has been written: call again with that much room */
    VISCOUNT_UNSUPPORTED = 4,  /* the question has no answer here, as an isovist has none among heights */
    VISCOUNT_BAD_FILE = 5,     /* a scene or an index that cannot be read */
    VISCOUNT_NO_FILE = 6,      /* there is nothing at the path to be read */
    VISCOUNT_IO_ERROR = 7,     /* any other refusal by the file system */
    VISCOUNT_NO_MEMORY = 8,    /* the memory limit, or the system's */
    VISCOUNT_CANCELLED = 9,
    VISCOUNT_FORKED = 10,      /* the process was forked from one that had used the library */
    VISCOUNT_INTERNAL = 11     /* a bug in Viscount */
};

typedef uint64_t viscount_handle;

typedef struct viscount_point { double x, y; } viscount_point;
typedef struct viscount_segment { viscount_point a, b; } viscount_segment;
typedef struct viscount_bounds { double min_x, min_y, max_x, max_y; } viscount_bounds;

/* How an observer looks. Lengths are in the scene's unit, or in metres for a scene in degrees. */
typedef struct viscount_view {
    double range;   /* above 0, or INFINITY */
    double bearing; /* the middle of the cone, in degrees clockwise from +y */
    double fov;     /* the width of the cone: above 0 and at most 360 */
    double eye;     /* the eye's height, or NAN for 1.6 m; it changes nothing in a scene without heights */
} viscount_view;
#define VISCOUNT_VIEW_ALL {INFINITY, 0, 360, NAN}

/* What a long call may use. NULL, or 0 in any field, is the default. No limit changes an answer. */
typedef struct viscount_limits {
    int64_t threads;        /* by default one on each core */
    int64_t memory;         /* bytes; read where a visibility or an index is made, and holds for its whole life */
    viscount_handle cancel; /* a token */
} viscount_limits;

/* ---- The library ---- */

/* The library's VISCOUNT_ABI, which must equal this header's. */
int32_t viscount_abi(void);

/* The message of this thread's last fault, or "". Valid until its next fault or its end. */
const char *viscount_error(void);

/* Frees a handle of any kind; 0 is ignored. Calls that are using it on other threads finish as usual. */
viscount_status viscount_free(viscount_handle handle);

/* A token stops the calls whose limits name it, now and later, once any thread has cancelled it. */
viscount_status viscount_token_new(viscount_handle *token);
viscount_status viscount_token_cancel(viscount_handle token);

/*
 * Copies a field of a handle into a buffer. The capacity and the size are in BYTES. A NULL buffer with a capacity of 0
 * asks for the size alone, and size may be NULL. A field that the handle lacks is VISCOUNT_BAD_ARGUMENT. "text" is any
 * number of strings, each ended by a NUL.
 */
viscount_status viscount_get(viscount_handle handle, int32_t field, void *buffer, int64_t capacity, int64_t *size);
enum {
    /* Of the library, which is handle 0. */
    VISCOUNT_VERSION = 1,         /* text */
    VISCOUNT_VECTOR_BITS = 2,     /* int64: the width of the vectors in use */
    VISCOUNT_HANDLES = 3,         /* int64: how many are not yet freed */
    VISCOUNT_ALLOCATED = 4,       /* int64: the bytes that calls on this thread have allocated so far */
    VISCOUNT_MEASURE_NAMES = 5,   /* text: every measure, in the order of their numbers */

    /* Of a scene, and of a visibility, a live scene or an index. */
    VISCOUNT_SEGMENTS = 10,       /* viscount_segment[] */
    VISCOUNT_OBJECTS = 11,        /* int32[]: each segment's object */
    VISCOUNT_OBJECT_COUNT = 12,   /* int64 */
    VISCOUNT_NAMES = 13,          /* text: one for each object */
    VISCOUNT_HEIGHTS = 14,        /* double[]: one for each segment, or none */
    VISCOUNT_BLOCKING = 15,       /* uint8[]: one for each segment; for a live scene, as it stands */
    VISCOUNT_CRS = 16,            /* text: "EPSG:n" or WKT, or no string */
    VISCOUNT_UNITS = 17,          /* int64: VISCOUNT_PLANAR or VISCOUNT_DEGREES */
    VISCOUNT_METRES_PER_UNIT = 18, /* double: 0 if not known, and 1 for degrees */
    VISCOUNT_BOUNDS = 19,         /* viscount_bounds */
    VISCOUNT_WARNINGS = 20,       /* text: what reading the file skipped or assumed */
    VISCOUNT_MAIN_BOUNDS = 21,    /* viscount_bounds: of the main cluster, without any distant strays */
    VISCOUNT_END_HEIGHTS = 22,    /* double[]: for each segment the height at its b; none if all tops are level */
    VISCOUNT_GROUND = 23,         /* int64: 0 if the scene has no ground of its own, 1 for a level, 2 for terrain */

    /* Of a visibility, a live scene or an index. */
    VISCOUNT_BY = 30,             /* int64: VISCOUNT_BY_SEGMENT, VISCOUNT_BY_OBJECT or VISCOUNT_BY_POINT */
    VISCOUNT_TARGET_COUNT = 31,   /* int64: with a live scene's movers */
    VISCOUNT_TARGETS = 32,        /* int32[]: ascending, without movers */
    VISCOUNT_MOVERS = 33,         /* viscount_segment[]: of a live scene */
    VISCOUNT_KIND = 34,           /* text: of an index */
    VISCOUNT_PREPARED = 35,       /* int64: 1 if a count needs nothing more to be built, and so is quick */

    /* Of a grid. */
    VISCOUNT_SHAPE = 40,          /* int64[2]: rows, columns */
    VISCOUNT_PLACEMENT = 41,      /* double[4]: left, top, a cell's width, its height */
    VISCOUNT_XS = 42,             /* double[]: the columns' centres, from the west */
    VISCOUNT_YS = 43,             /* double[]: the rows' centres, from the north */
    VISCOUNT_CENTRES = 44,        /* viscount_point[]: of the cells that the mask keeps; for up to 10^7 cells */

    /* Of a result; each call names those that it gives. List i runs from offsets[i] to just before offsets[i + 1]. */
    VISCOUNT_OFFSETS = 50,        /* int64[]: one more than there are lists */
    VISCOUNT_SEEN = 51,           /* int32[]: targets, ascending in each list */
    VISCOUNT_ANGLES = 52,         /* double[]: the degrees that each of VISCOUNT_SEEN takes up */
    VISCOUNT_POINT_OFFSETS = 53,  /* int64[]: offsets into VISCOUNT_POINTS */
    VISCOUNT_POINTS = 54,         /* viscount_point[] */
    VISCOUNT_MEASURES = 55,       /* viscount_measures[] */
    VISCOUNT_LEGS = 56,           /* viscount_leg[] */
    VISCOUNT_SIGHTINGS = 57,      /* viscount_sighting[] */
    VISCOUNT_LENGTH = 58,         /* double */
    VISCOUNT_CHOSEN = 59,         /* int32[]: positions among the candidates, the most useful first */
    VISCOUNT_GAINS = 60,          /* int32[]: for each chosen, the targets that none before it sees */
    VISCOUNT_MISSED = 61,         /* int32[]: the targets that only candidates who were not chosen see */
    VISCOUNT_UNSEEN = 62,         /* int32[]: the targets that no candidate sees */
    VISCOUNT_PROOF = 63,          /* int64[3]: targets wanted; no fewer candidates do; no `most` of them see more */
    VISCOUNT_COLUMNS = 70,        /* text: the names of a table's columns */
    VISCOUNT_WHOLE = 71,          /* uint8[]: for each column, 1 if it holds whole numbers */
    VISCOUNT_VALUES = 72,         /* double[]: a table's values, row by row */
    VISCOUNT_SHAPE_OFFSETS = 73,  /* int64[]: offsets into VISCOUNT_SHAPES */
    VISCOUNT_SHAPES = 74          /* uint8[]: a valid Polygon or MultiPolygon for each, as well-known binary */
};

/* ---- Scenes, which never change ---- */

enum { VISCOUNT_PLANAR = 0, VISCOUNT_DEGREES = 1 };

/* Whose sight a segment blocks. Left and right are of its direction from a to b, with y up. */
enum { VISCOUNT_BLOCK_BOTH = 0, VISCOUNT_BLOCK_NONE = 1, VISCOUNT_BLOCK_LEFT = 2, VISCOUNT_BLOCK_RIGHT = 3 };

/* Any field may be 0 or NULL. viscount_get() gives each back in the same form. */
typedef struct viscount_scene_extras {
    const int32_t *objects;  /* for each segment, from 0 to object_count - 1; without it each segment is an object */
    int64_t object_count;    /* 0 is one more than the greatest of objects */
    const char *names;       /* one string for each object, each ended by a NUL; without it they are numbered */
    int64_t names_size;      /* in bytes, with the NULs */
    const double *heights;   /* for each segment; INFINITY is a wall with no top */
    const uint8_t *blocking; /* for each segment */
    const char *crs;         /* "EPSG:n" or WKT: a label for saved files, which does not set the next two */
    int64_t units;
    double metres_per_unit;  /* ignored for degrees; if crs is a Mercator in this unit, its stretch is allowed for */
} viscount_scene_extras;

/* extras: or NULL. */
viscount_status viscount_scene_new(
    const viscount_segment *segments, int64_t count, const viscount_scene_extras *extras, viscount_handle *scene);

/*
 * Reads a file in any format of the tool. Each option is "name=value", and means what the tool's --name does:
 *   from=csv|geojson|wkt|shapefile|geopackage|geoparquet|dxf|vtt|osm|foundry|cityjson   layer=NAME   id=FIELD   crs=CODE
 *   clip=X0,Y0,X1,Y1   scene-unit=LENGTH   canopies=open|solid
 *   units=planar|degrees   doors=as-saved|open|closed   one-way=as-saved|open|closed   hatches=true|false   snap=LENGTH
 *   heights=FIELD   levels=FIELD   level-height=LENGTH   default-height=LENGTH   heights-from-z=true|false   lod=L
 * And for the ground:
 *   terrain=PATH   terrain-bounds=X0,Y0,X1,Y1   ground=LENGTH   absolute=heights|eyes|both   flat-earth=true|false
 *   refraction=K
 */
viscount_status viscount_scene_read(
    const char *path, const char *const *options, int64_t option_count, viscount_handle *scene);

/* Any field may be 0 or NULL. */
typedef struct viscount_relief {
    const double *end_heights; /* for each segment, the height at its b; the scene's own heights are then those at a */
    const double *elevations;  /* terrain as a raster, row by row from the north, with NAN for a void */
    int64_t columns, rows;
    viscount_bounds bounds;    /* the outer sides of that raster's cells */
} viscount_relief;

/* The same scene with sloping tops, or on terrain. relief: or NULL. Options: viscount_scene_read's for the ground. */
viscount_status viscount_scene_with_relief(
    viscount_handle scene, const viscount_relief *relief, const char *const *options, int64_t option_count,
    viscount_handle *other);

/*
 * Reads heights from a table's cells as from a file's, into the unit of a scene. cells: for each row the text of its
 * height and of its levels, each ended by a NUL. Options: heights= and levels=, which name them, level-height= and
 * default-height=. Gives HEIGHTS, with NAN for a row that is left without one, and WARNINGS.
 */
viscount_status viscount_heights_read(
    viscount_handle scene, const char *cells, int64_t size, const char *const *options, int64_t option_count,
    viscount_handle *result);

/* One of the paper's random scenes: "a", "b", "c" or "quartic". */
viscount_status viscount_scene_generate(const char *kind, int32_t segments, int32_t seed, viscount_handle *scene);

/* Writes .csv, .geojson or .wkt, whole or not at all. */
viscount_status viscount_scene_write(viscount_handle scene, const char *path);

/* ---- Sources of answers: visibilities, live scenes and indexes ---- */

enum { VISCOUNT_BY_SEGMENT = 0, VISCOUNT_BY_OBJECT = 1, VISCOUNT_BY_POINT = 2 /* only ever given back */ };

/*
 * Asks about the segments or objects of a scene. targets: those that count, or NULL for all; every segment blocks
 * either way. Nothing is built until it is needed. Options: rule=stretch|point  engine=auto|expansion|sweep|brute
 * In place of the scene, any source may be given. The two then share what is built, and the memory limit.
 */
viscount_status viscount_visibility_new(
    viscount_handle scene, int32_t by, const int32_t *targets, int64_t target_count, const char *const *options,
    int64_t option_count, const viscount_limits *limits, viscount_handle *visibility);

/*
 * The same question about other targets, for any source. The two share what is built, so this is cheap. That of a live
 * scene follows its changes; that of an index answers without the index.
 */
viscount_status viscount_visibility_with(
    viscount_handle visibility, int32_t by, const int32_t *targets, int64_t target_count, viscount_handle *other);

/* Builds now what queries would build later, so that no frame has to wait. */
viscount_status viscount_prepare(viscount_handle source, const viscount_limits *limits);

/*
 * A flat scene that changes with no rebuild. Live scenes share what their visibility has built, and are independent of
 * it and of each other. A change waits for the queries that are running on the same live scene.
 */
viscount_status viscount_live_new(viscount_handle visibility, const viscount_limits *limits, viscount_handle *live);

/* Frame. Switches segments, or with VISCOUNT_BY_OBJECT whole objects. After a fault nothing has changed. */
viscount_status viscount_live_set_blocking(
    viscount_handle live, int32_t by, const int32_t *numbers, int64_t count, int32_t blocking);

/* Frame. Replaces the movers. Each is a target, numbered after the scene's segments, or objects if those count. */
viscount_status viscount_live_set_movers(viscount_handle live, const viscount_segment *movers, int64_t count);

/*
 * Builds an index for the scene and the targets of a visibility. Options, as for the tool's index command:
 *   kind=sample (the default)   error=  confidence=  everywhere=true|false  samples=  seed=  pieces=  observers=
 *                               layout=auto|walk|occluders|regions
 *   kind=lookup  size=BYTES     kind=vsp     kind=regions  pieces=     kind=relaxed  slack=  method=bands|cutting
 * "observers" is about how many will be queried. An index answers every query, exactly where its kind is of no help.
 */
viscount_status viscount_index_build(
    viscount_handle visibility, const char *const *options, int64_t option_count, const viscount_limits *limits,
    viscount_handle *index);
viscount_status viscount_index_save(viscount_handle index, const char *path);
viscount_status viscount_index_open(const char *path, const viscount_limits *limits, viscount_handle *index);

/* ---- One observer. view: or NULL for no limits. ---- */

typedef struct viscount_measures {
    double area, perimeter;
    int64_t corner_count, target_count;
    int64_t is_cut; /* 1 if the view goes on past the outline: it is cut at the range, or at the scene's bounds */
} viscount_measures;

typedef struct viscount_hit {
    viscount_point at; /* NAN for a miss */
    int64_t segment;   /* -1 for a miss */
} viscount_hit;

/* The share of the targets that is seen, and an interval for it. */
typedef struct viscount_ratio { double ratio, low, high; } viscount_ratio;

typedef struct viscount_sky_view { double sky_view_factor, open_sky; } viscount_sky_view;

/* Frame. The number of targets seen. */
viscount_status viscount_count(viscount_handle source, double x, double y, const viscount_view *view, int32_t *count);

/* Frame. The targets seen, ascending. A short buffer gets the first of them; VISCOUNT_TARGET_COUNT is enough. */
viscount_status viscount_visible(
    viscount_handle source, double x, double y, const viscount_view *view, int32_t *targets, int64_t capacity,
    int32_t *count);

/* Frame. Whether one target is seen: 1 or 0. */
viscount_status viscount_sees(viscount_handle source, double x, double y, int32_t target, int32_t *seen);

/* Frame. The region seen: its corners counter-clockwise, the first not repeated. Each buffer: or NULL, with 0. */
viscount_status viscount_isovist(
    viscount_handle source, double x, double y, const viscount_view *view, viscount_point *corners,
    int64_t corner_capacity, int32_t *targets, int64_t target_capacity, viscount_measures *measures);

/* Frame. Where the ray in each direction first touches a segment, target or not. */
viscount_status viscount_first_hits(
    viscount_handle source, double x, double y, const viscount_point *directions, int64_t count, viscount_hit *hits);

/* Frame. The same for rays from many places: each starts at its a, and has its b as its direction. */
viscount_status viscount_rays(viscount_handle source, const viscount_segment *rays, int64_t count, viscount_hit *hits);

/* Frame. For each line, 1 if nothing lies between its ends. heights: two for each line; NULL or NAN is 1.6 m. */
viscount_status viscount_lines_of_sight(
    viscount_handle source, const viscount_segment *lines, int64_t count, const double *heights, uint8_t *clear);

/* Frame. From a sample or a relaxed index; any other source gives the exact ratio. */
viscount_status viscount_estimate(
    viscount_handle source, double x, double y, const viscount_view *view, viscount_ratio *ratio);

/* Frame. The view can have no cone. Not for a live scene. */
viscount_status viscount_sky(
    viscount_handle source, double x, double y, const viscount_view *view, viscount_sky_view *sky);

/* ---- Many observers, on many threads. Answers are in the observers' order. ---- */

typedef struct viscount_observers {
    const viscount_point *points;
    int64_t count;
    const viscount_view *views;
    int64_t view_count; /* 0 for no limits, 1 for one view for all, or count */
} viscount_observers;

/* A frame call for up to 1,024 observers, given one thread and no token, on a visibility or a live scene. */
viscount_status viscount_count_all(
    viscount_handle source, const viscount_observers *observers, const viscount_limits *limits, int32_t *counts);

/* Gives OFFSETS and SEEN. */
viscount_status viscount_visible_all(
    viscount_handle source, const viscount_observers *observers, const viscount_limits *limits,
    viscount_handle *result);

/* Gives MEASURES; POINT_OFFSETS and POINTS (outlines); SHAPE_OFFSETS and SHAPES; and OFFSETS, SEEN and ANGLES. */
viscount_status viscount_isovist_all(
    viscount_handle source, const viscount_observers *observers, const viscount_limits *limits,
    viscount_handle *result);

/*
 * The number of the measure with a name, such as "area", for viscount_measure_all() and viscount_map(). It fails with
 * VISCOUNT_UNSUPPORTED if the measure does not go with the source.
 */
viscount_status viscount_measure_find(viscount_handle source, const char *name, int32_t *measure);

viscount_status viscount_measure_all(
    viscount_handle source, int32_t measure, const viscount_observers *observers, const viscount_limits *limits,
    double *values);

/*
 * The tool's warnings about a measure of these observers, such as that one is far outside the scene. Each is given once
 * for a scene. Gives WARNINGS, or the handle 0 if there are none.
 */
viscount_status viscount_cautions(
    viscount_handle source, int32_t measure, const viscount_observers *observers, viscount_handle *result);

/* threshold: NAN, or a ratio. A sample is then tested only until the interval lies on one side of it. */
viscount_status viscount_estimate_all(
    viscount_handle source, const viscount_observers *observers, double threshold, const viscount_limits *limits,
    viscount_ratio *ratios);

/* ---- Analyses. Of these, a live scene has exposure and maps. ---- */

viscount_status viscount_sky_all(
    viscount_handle source, const viscount_observers *observers, const viscount_limits *limits,
    viscount_sky_view *skies);

/* For each of VISCOUNT_TARGETS, how many of the observers see it. capacity: at least VISCOUNT_TARGET_COUNT. */
viscount_status viscount_exposure(
    viscount_handle source, const viscount_observers *observers, const viscount_limits *limits, int64_t *counts,
    int64_t capacity);

/* A longest part of a route along which the same targets are seen. from and to are distances from its start. */
typedef struct viscount_leg { double from, to; int64_t count; } viscount_leg;

/* A longest part of a route from which one target is seen. */
typedef struct viscount_sighting { double from, to; int64_t target, first_leg, last_leg; } viscount_sighting;

/* What is seen along a polyline. Gives LENGTH, LEGS, SIGHTINGS, and POINT_OFFSETS and POINTS for the legs' paths. */
viscount_status viscount_route(
    viscount_handle source, const viscount_point *path, int64_t count, const viscount_limits *limits,
    viscount_handle *result);

/*
 * Chooses few candidates that together see a share (above 0, at most 1) of what all of them see. most: how many may be
 * chosen, or 0 for any number. The tool's seed is 1. Gives CHOSEN, GAINS, SEEN, MISSED, UNSEEN and PROOF.
 */
viscount_status viscount_cover(
    viscount_handle source, const viscount_observers *candidates, double share, int32_t most, int32_t seed,
    const viscount_limits *limits, viscount_handle *result);

/* The same, with each candidate's cone tried in so many directions, evenly spaced. Also gives ANGLES: the bearings. */
viscount_status viscount_cover_aimed(
    viscount_handle source, const viscount_observers *candidates, int32_t bearings, double share, int32_t most,
    int32_t seed, const viscount_limits *limits, viscount_handle *result);

/*
 * Answers with a table: gives COLUMNS, WHOLE and VALUES, and SHAPE_OFFSETS and SHAPES where rows have polygons.
 * observers: or NULL where the table takes none. By name, with options and columns:
 *   "skyline"   of each observer: observer, segment, from, to (bearings), from_elevation, to_elevation
 *   "ground"    under each observer: elevation; off_terrain, which is 1 over a void or off the raster
 *   "graph"     the pairs of endpoints that see each other: x1, y1, x2, y2
 *   "check"     tolerance=LENGTH: kind, x, y, segment, other_segment, size. The kinds count from 0: crossing, overlap,
 *               duplicate, zero length, gap, stub
 *   "stations"  step=LENGTH, along the observers taken as a path: x, y, distance, bearing
 *   "cells"     of a vsp, relaxed or regions index, with polygons: low, high; segment, piece (-1 but for regions)
 *   "vga"       visibility graph analysis of a source whose targets are points, with the tool's columns and NAN where
 *               undefined. range=LENGTH radius=K local=true|false depth-from=X,Y links=X1,Y1,X2,Y2,...
 *               save=PATH also writes a file as the tool does, of which a raster shows measure=COLUMN
 */
viscount_status viscount_table(
    viscount_handle source, const char *name, const char *const *options, int64_t option_count,
    const viscount_observers *observers, const viscount_limits *limits, viscount_handle *result);

/* Draws the scene as a .svg or .png file. show: the observers' "views", "exposure" or "cover", or them as a "route". */
viscount_status viscount_picture_save(
    viscount_handle source, const char *show, const viscount_observers *observers, const viscount_limits *limits,
    const char *path);

/* Which cells of a grid are kept: all, or those outside or inside the scene's closed rings. */
enum { VISCOUNT_KEEP_ALL = 0, VISCOUNT_KEEP_OUTSIDE = 1, VISCOUNT_KEEP_INSIDE = 2 };

/* bounds: or NULL for the scene's. Give columns or a cell size and 0 for the other, or 0 for both for 1,000 cells. */
viscount_status viscount_grid_new(
    viscount_handle scene, const viscount_bounds *bounds, int32_t columns, double cell_size, int32_t keep,
    viscount_handle *grid);

/*
 * The same from the tool's options, for a source: cell=LENGTH or width=COLUMNS  bounds=X0,Y0,X1,Y1  align=X,Y
 * mask=inside|outside, which are left out  fill=X,Y. The grid has WARNINGS, as of a fill that leaks.
 */
viscount_status viscount_grid_make(
    viscount_handle source, const char *const *options, int64_t option_count, const viscount_limits *limits,
    viscount_handle *grid);

/* The first measures; viscount_measure_find() gives any. VISCOUNT_MAP_ESTIMATE needs a sample index. */
enum {
    VISCOUNT_MAP_COUNT = 0,
    VISCOUNT_MAP_ESTIMATE = 1,
    VISCOUNT_MAP_AREA = 2,
    VISCOUNT_MAP_SKY_VIEW_FACTOR = 3,
    VISCOUNT_MAP_OPEN_SKY = 4
};

/* A measure at each cell's centre, row by row from the north; NAN where masked. capacity: at least rows * columns. */
viscount_status viscount_map(
    viscount_handle source, viscount_handle grid, int32_t measure, const viscount_view *view,
    const viscount_limits *limits, double *values, int64_t capacity);

/* The same as a .tif, .png or .csv file, written whole or not at all. */
viscount_status viscount_map_save(
    viscount_handle source, viscount_handle grid, int32_t measure, const viscount_view *view,
    const viscount_limits *limits, const char *path);

/* ---- Points as targets. Heights are measured as an eye's is: none or NAN for the ground, one, or one for each. ---- */

/*
 * The same source with points as its targets, for counts, lists, exposure, cover and pictures. It has VISCOUNT_POINTS.
 * The two share what is built; that of a live scene follows its changes, and the movers only block.
 */
viscount_status viscount_visibility_points(
    viscount_handle source, const viscount_point *points, int64_t count, const double *heights, int64_t height_count,
    viscount_handle *other);

/* The same with a grid's VISCOUNT_CENTRES, which a picture draws as a floor. */
viscount_status viscount_visibility_floor(
    viscount_handle source, viscount_handle grid, double height, viscount_handle *other);

/* Frame. Replaces such a source's points. It waits for the queries that are running on them. */
viscount_status viscount_points_move(
    viscount_handle source, const viscount_point *points, int64_t count, const double *heights, int64_t height_count);

/* How many observers see each cell's centre. With a path it is saved as by viscount_map_save; with NULL, as values. */
viscount_status viscount_viewshed(
    viscount_handle source, viscount_handle grid, const viscount_observers *observers, double height,
    const viscount_limits *limits, double *values, int64_t capacity, const char *path);

#ifdef __cplusplus
}
#endif

#endif
