/*
 * Uses the C library as a program would. .ci/native runs it in a folder that holds samples/ and room.gpkg, with the
 * width of vectors to expect as its argument. It prints nothing unless a check fails.
 */
#define _POSIX_C_SOURCE 200809L
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

#include "viscount.h"

static _Atomic int failures;

static void check(int holds, int line, const char *text)
{
    if (holds) return;
    fprintf(stderr, "test.c:%d: %s\n    last fault: %s\n", line, text, viscount_error());
    failures++;
}

#define CHECK(fact) check(fact, __LINE__, #fact)
#define OK(call) CHECK((call) == VISCOUNT_OK)
#define FAILS(status, words, call) CHECK((call) == VISCOUNT_##status && strstr(viscount_error(), words))
#define NEAR(a, b) CHECK(fabs((a) - (b)) < 1e-9)
#define LENGTH(array) ((int64_t)(sizeof(array) / sizeof *(array)))
#define OPTIONS(...) (const char *[]){__VA_ARGS__}, LENGTH(((const char *[]){__VA_ARGS__}))
#define HOLDS(handle, field, type, ...) \
    CHECK(holds(handle, VISCOUNT_##field, (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__})))

/* samples/room.csv: four walls, a screen, and a desk behind it. Every answer below can be read off a sketch. */
static const viscount_segment walls[] = {
    {{0, 0}, {8, 0}}, {{8, 0}, {8, 6}}, {{8, 6}, {0, 6}}, {{0, 6}, {0, 0}}, {{4, 1}, {4, 5}},
    {{6, 2}, {7, 2}}, {{7, 2}, {7, 4}}, {{7, 4}, {6, 4}}, {{6, 4}, {6, 2}}};
static const int32_t objects[] = {0, 0, 0, 0, 1, 2, 2, 2, 2}, screen = 4;
static const char names[] = "room\0screen\0desk";
static const viscount_point places[] = {{2, 3}, {7.5, 3}};
static const viscount_observers both = {places, 2, NULL, 0};
static const viscount_view cone = {INFINITY, 90, 30, NAN};
static viscount_handle room, seen;

/* The handles that a test has made, which are freed after it. */
static viscount_handle made[64];
static int made_count;
static viscount_handle *fresh(void) { return &made[made_count++]; }
static viscount_handle last(void) { return made[made_count - 1]; }

/* The buffer is exactly as long as the field, so that the address checker guards its end. */
static int holds(viscount_handle handle, int32_t field, const void *expected, size_t bytes)
{
    int64_t size = -1;
    void *buffer = malloc(bytes);
    int same = viscount_get(handle, field, buffer, (int64_t)bytes, &size) == VISCOUNT_OK && size == (int64_t)bytes
        && memcmp(buffer, expected, bytes) == 0;
    free(buffer);
    return same;
}

static int64_t number(viscount_handle handle, int32_t field)
{
    int64_t value = -1;
    OK(viscount_get(handle, field, &value, sizeof value, NULL));
    return value;
}

static int count(viscount_handle source, double x, double y, const viscount_view *view)
{
    int32_t answer = -1;
    OK(viscount_count(source, x, y, view, &answer));
    return answer;
}

static viscount_handle ask(viscount_handle scene)
{
    OK(viscount_visibility_new(scene, VISCOUNT_BY_SEGMENT, NULL, 0, NULL, 0, NULL, fresh()));
    return last();
}

static viscount_handle scene_of(const viscount_segment *segments, int64_t n, viscount_scene_extras extras)
{
    OK(viscount_scene_new(segments, n, &extras, fresh()));
    return last();
}

/* Short segments on a lattice, so that many touch, cross and overlap. */
static viscount_handle clutter(int n, int side)
{
    viscount_segment *segments = malloc((size_t)n * sizeof *segments);
    srand(1);
    for (int i = 0; i < n; i++) {
        double x = rand() % side, y = rand() % side;
        segments[i] = (viscount_segment){{x, y}, {x + rand() % 5 - 2, y + rand() % 5 - 2}};
    }
    viscount_handle scene = scene_of(segments, n, (viscount_scene_extras){0});
    free(segments);
    return scene;
}

static void a_scene_gives_back_what_it_was_made_of(void)
{
    double heights[] = {9, 9, 9, INFINITY, 1, 1, 1, 1, 1};
    uint8_t blocking[] = {0, 0, 0, 0, VISCOUNT_BLOCK_NONE, 0, 0, 0, 0};
    viscount_handle scene = scene_of(walls, 9, (viscount_scene_extras){
        objects, 3, names, sizeof names, heights, blocking, "EPSG:2263", VISCOUNT_PLANAR, 0.3048});
    CHECK(holds(scene, VISCOUNT_SEGMENTS, walls, sizeof walls));
    CHECK(holds(scene, VISCOUNT_OBJECTS, objects, sizeof objects));
    CHECK(holds(scene, VISCOUNT_NAMES, names, sizeof names));
    CHECK(holds(scene, VISCOUNT_HEIGHTS, heights, sizeof heights));
    CHECK(holds(scene, VISCOUNT_BLOCKING, blocking, sizeof blocking));
    HOLDS(scene, CRS, char, "EPSG:2263");
    HOLDS(scene, METRES_PER_UNIT, double, 0.3048);
    HOLDS(scene, BOUNDS, double, 0, 0, 8, 6);
    CHECK(number(scene, VISCOUNT_OBJECT_COUNT) == 3 && number(scene, VISCOUNT_UNITS) == VISCOUNT_PLANAR);
    CHECK(count(ask(scene_of(NULL, 0, (viscount_scene_extras){0})), 1, 1, NULL) == 0);

    /* A degree is about 111 km, and the nearest walls are two away. */
    viscount_handle earth = ask(scene_of(walls, 9, (viscount_scene_extras){.units = VISCOUNT_DEGREES}));
    CHECK(count(earth, 2, 3, &(viscount_view){200e3, 0, 360, NAN}) == 0);
    CHECK(count(earth, 2, 3, &(viscount_view){250e3, 0, 360, NAN}) == 2);
}

static void files_are_read_and_written(void)
{
    OK(viscount_scene_write(room, "salle-\xc3\xa9.csv"));
    OK(viscount_scene_read("salle-\xc3\xa9.csv", OPTIONS("from=csv", "units=planar", "snap=0"), fresh()));
    CHECK(holds(last(), VISCOUNT_SEGMENTS, walls, sizeof walls) && holds(last(), VISCOUNT_NAMES, names, sizeof names));
    OK(viscount_scene_read("room.gpkg", OPTIONS("units=planar"), fresh()));
    CHECK(holds(last(), VISCOUNT_SEGMENTS, walls, sizeof walls));

    OK(viscount_scene_read("samples/district.geojson", OPTIONS("heights=height", "id=name"), fresh()));
    double heights[1000] = {0};
    OK(viscount_get(last(), VISCOUNT_HEIGHTS, heights, sizeof heights, NULL));
    CHECK(heights[0] == 8.5 && number(last(), VISCOUNT_UNITS) == VISCOUNT_DEGREES);

    FILE *file = fopen("point.wkt", "w");
    fputs("POINT (1 1)\nLINESTRING (0 0, 1 0)\n", file);
    fclose(file);
    char warnings[500] = "";
    OK(viscount_scene_read("point.wkt", NULL, 0, fresh()));
    OK(viscount_get(last(), VISCOUNT_WARNINGS, warnings, sizeof warnings, NULL));
    CHECK(strstr(warnings, "skipped") != NULL);

    viscount_handle none = 7;
    FAILS(NO_FILE, "absent.csv", viscount_scene_read("absent.csv", NULL, 0, &none));
    CHECK(none == 0);
    FAILS(BAD_FILE, "README.md", viscount_scene_read("samples/README.md", NULL, 0, &none));
    FAILS(BAD_FILE, "room.csv", viscount_index_open("samples/room.csv", NULL, &none));
    FAILS(IO_ERROR, "absent", viscount_scene_write(room, "absent/room.csv"));
    FAILS(BAD_ARGUMENT, "colour", viscount_scene_read("room.gpkg", OPTIONS("colour=red"), &none));
    FAILS(BAD_ARGUMENT, "ajar", viscount_scene_read("room.gpkg", OPTIONS("doors=ajar"), &none));
    FAILS(BAD_ARGUMENT, "name=value", viscount_scene_read("room.gpkg", OPTIONS("hatches"), &none));
    FAILS(BAD_ARGUMENT, "UTF-8", viscount_scene_read("\xff.csv", NULL, 0, &none));
}

static void one_observer_sees_what_the_sketch_shows(void)
{
    int32_t list[4], n, yes;
    OK(viscount_visible(seen, 2, 3, NULL, list, 4, &n));
    CHECK(n == 4 && memcmp(list, (int32_t[]){0, 2, 3, 4}, sizeof list) == 0);
    FAILS(SHORT_BUFFER, "short", viscount_visible(seen, 2, 3, NULL, list + 2, 2, &n));
    CHECK(n == 4 && list[3] == 2);
    CHECK(count(seen, 2, 3, &cone) == 1 && count(seen, 2, 3, &(viscount_view)VISCOUNT_VIEW_ALL) == 4);
    CHECK(viscount_sees(seen, 2, 3, screen, &yes) == VISCOUNT_OK && yes == 1);
    CHECK(viscount_sees(seen, 2, 3, 8, &yes) == VISCOUNT_OK && yes == 0);

    OK(viscount_visibility_with(seen, VISCOUNT_BY_OBJECT, (int32_t[]){2, 1, 2}, 3, fresh()));
    CHECK(count(last(), 2, 3, NULL) == 1 && number(last(), VISCOUNT_BY) == VISCOUNT_BY_OBJECT);
    HOLDS(last(), TARGETS, int32_t, 1, 2);

    viscount_point corners[16];
    viscount_measures measures;
    OK(viscount_isovist(seen, 2, 3, NULL, corners, 16, list, 4, &measures));
    NEAR(measures.area, 25);
    NEAR(measures.perimeter, 20 + 2 * sqrt(2));
    CHECK(measures.corner_count == 6 && measures.target_count == 4 && !measures.is_cut && list[3] == screen);
    double twice = 0;
    for (int i = 0; i < 6; i++) twice += corners[i].x * corners[(i + 1) % 6].y - corners[i].y * corners[(i + 1) % 6].x;
    NEAR(twice, 50);
    FAILS(SHORT_BUFFER, "short", viscount_isovist(seen, 2, 3, NULL, corners + 13, 3, NULL, 0, &measures));

    viscount_hit hits[2];
    OK(viscount_first_hits(seen, -1, 3, (viscount_point[]){{1, 0}, {-1, 0}}, 2, hits));
    CHECK(hits[0].segment == 3 && hits[0].at.x == 0 && hits[0].at.y == 3 && hits[1].segment == -1);
    uint8_t clear[2];
    OK(viscount_lines_of_sight(seen, (viscount_segment[]){{{2, 3}, {3, 3}}, {{2, 3}, {5, 3}}}, 2, NULL, clear));
    CHECK(clear[0] == 1 && clear[1] == 0);
}

static void batches_keep_the_observers_order(void)
{
    int32_t counts[2];
    OK(viscount_count_all(seen, &(viscount_observers){places, 2, (viscount_view[]){VISCOUNT_VIEW_ALL, cone}, 2}, NULL,
        counts));
    CHECK(counts[0] == 4 && counts[1] == 1);
    OK(viscount_count_all(seen, &(viscount_observers){0}, NULL, NULL));
    OK(viscount_visible_all(seen, &both, NULL, fresh()));
    HOLDS(last(), OFFSETS, int64_t, 0, 4, 8);
    HOLDS(last(), SEEN, int32_t, 0, 2, 3, 4, 0, 1, 2, 6);

    viscount_measures measures[2];
    double angles[8];
    int64_t size;
    OK(viscount_isovist_all(seen, &both, NULL, fresh()));
    HOLDS(last(), POINT_OFFSETS, int64_t, 0, 6, 12);
    OK(viscount_get(last(), VISCOUNT_MEASURES, measures, sizeof measures, NULL));
    OK(viscount_get(last(), VISCOUNT_ANGLES, angles, sizeof angles, NULL));
    NEAR(measures[1].area, 8);
    NEAR(angles[3], 90);
    FAILS(SHORT_BUFFER, "short", viscount_get(last(), VISCOUNT_POINTS, angles, sizeof angles, &size));
    CHECK(size == 12 * sizeof(viscount_point));
}

static void every_engine_agrees_with_brute_force(void)
{
    enum { N = 64 };
    viscount_point points[N];
    for (int i = 0; i < N; i++) points[i] = (viscount_point){i % 8 * 1.5, i / 8 * 1.25};
    const char *engines[] = {"engine=brute", "engine=expansion", "engine=sweep", "engine=auto"};
    viscount_handle scene = clutter(40, 12);
    int32_t counts[4][N];
    for (int e = 0; e < 4; e++) {
        OK(viscount_visibility_new(scene, VISCOUNT_BY_SEGMENT, NULL, 0, engines + e, 1, NULL, fresh()));
        OK(viscount_count_all(last(), &(viscount_observers){points, N, NULL, 0}, NULL, counts[e]));
        CHECK(memcmp(counts[e], counts[0], sizeof counts[0]) == 0 && counts[e][N / 2] > 0);
    }
}

static void heights_let_an_eye_see_over_the_screen(void)
{
    viscount_handle tall = ask(scene_of(walls, 9, (viscount_scene_extras){.heights = (double[]){
        10, 10, 10, 10, 1, 1, 1, 1, 1}}));
    CHECK(count(tall, 2, 3, NULL) == 9 && count(tall, 2, 3, &(viscount_view){INFINITY, 0, 360, 0.5}) == 5);
    uint8_t clear[2];
    viscount_segment across = {{3, 3}, {5, 3}};
    OK(viscount_lines_of_sight(tall, (viscount_segment[]){across, across}, 2, (double[]){0, 1, 0, 3}, clear));
    CHECK(clear[0] == 0 && clear[1] == 1);
    FAILS(UNSUPPORTED, "flat", viscount_isovist_all(tall, &both, NULL, fresh()));

    /* An endless wall whose top is 45 degrees up. */
    viscount_handle wall = ask(scene_of(&(viscount_segment){{-1e9, 4}, {1e9, 4}}, 1, (viscount_scene_extras){
        .heights = &(double){2.6}}));
    viscount_sky_view sky, skies[2];
    OK(viscount_sky(wall, 2, 3, NULL, &sky));
    OK(viscount_sky_all(wall, &both, NULL, skies));
    NEAR(sky.sky_view_factor, (1 + sqrt(0.5)) / 2);
    CHECK(fabs(skies[1].open_sky - 0.75) < 1e-6);
}

static void a_ridge_hides_all_but_the_high_end_of_a_sloping_top(void)
{
    viscount_handle level = scene_of(&(viscount_segment){{2, -0.25}, {2, 0.25}}, 1, (viscount_scene_extras){
        .heights = &(double){1}});
    viscount_relief ridge = {NULL, (double[]){0, 3, 0, 0, 3, 0}, 3, 2, {-0.5, -1, 2.5, 1}};
    OK(viscount_scene_with_relief(level, &ridge, NULL, 0, fresh()));
    CHECK(number(last(), VISCOUNT_GROUND) == 2 && count(ask(last()), 0, 0, NULL) == 0);
    ridge.end_heights = &(double){5};
    OK(viscount_scene_with_relief(level, &ridge, OPTIONS("absolute=heights"), fresh()));
    HOLDS(last(), END_HEIGHTS, double, 5);
    CHECK(count(ask(last()), 0, 0, NULL) == 1);
    viscount_handle sloping = last();
    OK(viscount_table(sloping, "ground", NULL, 0, &(viscount_observers){&(viscount_point){0.5, 0}, 1, NULL, 0}, NULL,
        fresh()));
    HOLDS(last(), VALUES, double, 1.5, 0);
    FAILS(NO_FILE, "no such file", viscount_scene_with_relief(level, NULL, OPTIONS("terrain=nowhere.tif"), fresh()));
}

static void indexes_answer_after_being_saved(void)
{
    const char *kinds[][2] = {
        {"kind=lookup", "size=1000000"}, {"kind=regions", "pieces=2"}, {"kind=relaxed", "slack=0"},
        {"kind=sample", "samples=9"}, {"kind=vsp", NULL}};
    for (int k = 0; k < LENGTH(kinds); k++) {
        OK(viscount_index_build(seen, kinds[k], kinds[k][1] ? 2 : 1, NULL, fresh()));
        OK(viscount_index_save(last(), "room.vcx"));
        OK(viscount_index_open("room.vcx", NULL, fresh()));
        CHECK(holds(last(), VISCOUNT_KIND, kinds[k][0] + 5, strlen(kinds[k][0]) - 4));
        CHECK(count(last(), 2, 3, NULL) == 4 && count(last(), 2, 3, &cone) == 1);
        viscount_ratio one, all[2];
        OK(viscount_estimate(last(), 2, 3, NULL, &one));
        OK(viscount_estimate_all(last(), &both, NAN, NULL, all));
        NEAR(one.ratio, 4 / 9.0);
        NEAR(all[1].high, 4 / 9.0);
    }
    FAILS(BAD_ARGUMENT, "slack", viscount_index_build(seen, OPTIONS("kind=vsp", "slack=1"), NULL, fresh()));
    FAILS(NO_MEMORY, "limit", viscount_index_build(seen, OPTIONS("kind=vsp"), &(viscount_limits){0, 99, 0}, fresh()));
}

static void analyses_match_the_sketch(void)
{
    int64_t exposure[9];
    OK(viscount_exposure(seen, &both, NULL, exposure, 9));
    CHECK(memcmp(exposure, (int64_t[]){2, 1, 2, 1, 1, 0, 1, 0, 0}, sizeof exposure) == 0);
    FAILS(BAD_ARGUMENT, "at least 9", viscount_exposure(seen, &both, NULL, exposure + 1, 8));

    OK(viscount_cover(seen, &both, 1, 0, 1, NULL, fresh()));
    HOLDS(last(), GAINS, int32_t, 4, 2);
    HOLDS(last(), UNSEEN, int32_t, 5, 7, 8);
    HOLDS(last(), PROOF, int64_t, 6, 2, 6);

    OK(viscount_route(seen, (viscount_point[]){{2, 3}, {5, 3}}, 2, NULL, fresh()));
    HOLDS(last(), LENGTH, double, 3);
    HOLDS(last(), LEGS, viscount_leg, {0, 2, 4}, {2, 3, 5});
    HOLDS(last(), POINTS, viscount_point, {2, 3}, {4, 3}, {4, 3}, {5, 3});
    HOLDS(last(), SIGHTINGS, viscount_sighting,
        {0, 3, 0, 0, 1}, {0, 3, 2, 0, 1}, {0, 2, 3, 0, 0}, {0, 3, 4, 0, 1}, {2, 3, 1, 1, 1}, {2, 3, 8, 1, 1});

    double values[12];
    OK(viscount_grid_new(room, NULL, 4, 0, VISCOUNT_KEEP_ALL, fresh()));
    HOLDS(last(), SHAPE, int64_t, 3, 4);
    HOLDS(last(), PLACEMENT, double, 0, 6, 2, 2);
    HOLDS(last(), YS, double, 5, 3, 1);
    OK(viscount_map(seen, last(), VISCOUNT_MAP_COUNT, NULL, NULL, values, 12));
    for (int i = 0; i < 12; i++) CHECK(values[i] == count(seen, 1 + i % 4 * 2, 5 - i / 4 * 2, NULL));
    FAILS(BAD_ARGUMENT, "at least 12", viscount_map(seen, last(), VISCOUNT_MAP_AREA, NULL, NULL, values + 1, 11));
    OK(viscount_map_save(seen, last(), VISCOUNT_MAP_AREA, NULL, NULL, "map.tif"));
    OK(viscount_map_save(seen, last(), VISCOUNT_MAP_COUNT, NULL, NULL, "map.png"));
    CHECK(access("map.tif", R_OK) == 0 && access("map.png", R_OK) == 0);
}

static void measures_tables_and_pictures_are_asked_by_name(void)
{
    int32_t measure;
    double values[2];
    OK(viscount_measure_find(seen, "count", &measure));
    OK(viscount_measure_all(seen, measure, &both, NULL, values));
    CHECK(measure == VISCOUNT_MAP_COUNT && values[0] == 4 && values[1] == 4);
    FAILS(UNSUPPORTED, "heights=FIELD", viscount_measure_find(seen, "svf", &measure));
    FAILS(BAD_ARGUMENT, "area", viscount_measure_find(seen, "volume", &measure));

    viscount_hit hits[2];
    OK(viscount_rays(seen, (viscount_segment[]){{{2, 3}, {1, 0}}, {{9, 3}, {1, 0}}}, 2, hits));
    CHECK(hits[0].segment == screen && hits[0].at.x == 4 && hits[1].segment == -1);

    OK(viscount_table(seen, "stations", OPTIONS("step=4"), &both, NULL, fresh()));
    CHECK(holds(last(), VISCOUNT_COLUMNS, "x\0y\0distance\0bearing", sizeof "x y distance bearing"));
    HOLDS(last(), VALUES, double, 2, 3, 0, 90, 6, 3, 4, 90);
    FAILS(BAD_ARGUMENT, "step", viscount_table(seen, "graph", OPTIONS("step=4"), NULL, NULL, fresh()));

    OK(viscount_cautions(seen, VISCOUNT_MAP_COUNT, &(viscount_observers){&(viscount_point){999, 0}, 1, 0, 0}, fresh()));
    CHECK(last() != 0);
    OK(viscount_heights_read(room, "7\0\0-9999\0" "2", 11, OPTIONS("heights=h", "levels=n"), fresh()));
    HOLDS(last(), HEIGHTS, double, 7, 6);

    OK(viscount_picture_save(seen, "exposure", &both, NULL, "room.svg"));
    CHECK(access("room.svg", R_OK) == 0);
    OK(viscount_scene_generate("b", 16, 1, fresh()));
    CHECK(number(last(), VISCOUNT_OBJECT_COUNT) == 16);
}

static void points_are_targets_and_the_nodes_of_a_graph(void)
{
    const viscount_point players[] = {{1, 1}, {5, 3}, {4, 3}};
    OK(viscount_visibility_points(seen, players, 3, NULL, 0, fresh()));
    viscount_handle guards = last();
    CHECK(count(guards, 2, 3, NULL) == 2 && number(guards, VISCOUNT_BY) == VISCOUNT_BY_POINT);
    OK(viscount_points_move(guards, players + 1, 1, NULL, 0));
    CHECK(count(guards, 2, 3, NULL) == 0);
    FAILS(BAD_HANDLE, "not points", viscount_points_move(seen, players, 1, NULL, 0));

    /* The cells west of the screen. */
    double values[6];
    OK(viscount_grid_make(seen, OPTIONS("cell=2", "bounds=0,0,4,6", "fill=1,1"), NULL, fresh()));
    viscount_handle grid = last();
    OK(viscount_viewshed(seen, grid, &both, NAN, NULL, values, 6, NULL));
    for (int i = 0; i < 6; i++) CHECK(values[i] == 1);
    OK(viscount_visibility_floor(seen, grid, NAN, fresh()));
    viscount_handle cells = last();
    const viscount_observers corner = {&(viscount_point){0.1, 0.1}, 1, &(viscount_view){INFINITY, 0, 90, NAN}, 1};
    OK(viscount_cover_aimed(cells, &corner, 8, 1, 0, 1, NULL, fresh()));
    HOLDS(last(), ANGLES, double, 45);
    OK(viscount_table(cells, "vga", OPTIONS("radius=1"), NULL, NULL, fresh()));
    double rows[60];
    OK(viscount_get(last(), VISCOUNT_VALUES, rows, sizeof rows, NULL));
    CHECK(rows[0] == 1 && rows[1] == 5 && rows[2] == 5 && rows[3] == 6 && rows[4] == 1);
}

static void frame(viscount_handle live, int number)
{
    viscount_segment crate = {{3, 2.5}, {3, 3.5}};
    viscount_point corners[64];
    viscount_measures measures;
    viscount_hit hit;
    int32_t list[10], n;
    uint8_t clear;
    int open = number % 2;
    OK(viscount_live_set_blocking(live, VISCOUNT_BY_OBJECT, &(int32_t){1}, 1, open));
    OK(viscount_live_set_movers(live, &crate, !open));
    OK(viscount_visible(live, 2, 3, NULL, list, 10, &n));
    CHECK(n == 5 && list[4] == (open ? 8 : 9));
    OK(viscount_first_hits(live, 2, 3, &(viscount_point){1, 0}, 1, &hit));
    CHECK(hit.at.x == (open ? 6 : 3));
    OK(viscount_lines_of_sight(live, &(viscount_segment){{2, 3}, {5, 3}}, 1, NULL, &clear));
    CHECK(clear == open);
    OK(viscount_isovist(live, 2, 3, &cone, corners, 64, NULL, 0, &measures));
    OK(viscount_count_all(live, &(viscount_observers){places, 2, &cone, 1}, &(viscount_limits){1, 0, 0}, list));
    CHECK(list[0] == measures.target_count && count(seen, 2, 3, NULL) == 4);
}

static void a_live_frame_follows_changes_and_allocates_nothing(void)
{
    OK(viscount_live_new(seen, NULL, fresh()));
    viscount_handle live = last();
    for (int i = 0; i < 20; i++) frame(live, i);
    int64_t before = number(0, VISCOUNT_ALLOCATED);
    for (int i = 0; i < 200; i++) frame(live, i);
    CHECK(number(0, VISCOUNT_ALLOCATED) == before && before > 0);

    OK(viscount_live_set_blocking(live, VISCOUNT_BY_SEGMENT, &screen, 1, VISCOUNT_BLOCK_LEFT));
    CHECK(count(live, 2, 3, NULL) == 4);
    OK(viscount_live_set_blocking(live, VISCOUNT_BY_SEGMENT, &screen, 1, VISCOUNT_BLOCK_RIGHT));
    CHECK(count(live, 2, 3, NULL) == 5);
    FAILS(BAD_ARGUMENT, "9 segments", viscount_live_set_blocking(live, VISCOUNT_BY_SEGMENT, (int32_t[]){0, 9}, 2, 1));
    FAILS(BAD_ARGUMENT, "blocking", viscount_live_set_blocking(live, VISCOUNT_BY_SEGMENT, &screen, 1, 256));
    HOLDS(live, BLOCKING, uint8_t, 0, 0, 0, 0, VISCOUNT_BLOCK_RIGHT, 0, 0, 0, 0);
    FAILS(UNSUPPORTED, "live", viscount_cover(live, &both, 1, 0, 1, NULL, fresh()));
}

static void *query_while_it_changes(void *live)
{
    CHECK(*viscount_error() == 0);
    for (int i = 0; i < 300; i++) {
        viscount_handle result;
        CHECK(count(*(viscount_handle *)live, 2, 3, NULL) == 4);
        OK(viscount_isovist_all(*(viscount_handle *)live, &both, NULL, &result));
        OK(viscount_free(result));
    }
    return NULL;
}

static void threads_share_a_live_scene_but_not_their_faults(void)
{
    static viscount_segment outside[300];
    for (int i = 0; i < 300; i++) outside[i] = (viscount_segment){{20 + i, 0}, {20 + i, 1}};
    viscount_handle *live = fresh();
    OK(viscount_live_new(seen, NULL, live));
    FAILS(BAD_HANDLE, "0", viscount_prepare(0, NULL));
    pthread_t threads[3];
    for (int t = 0; t < 3; t++) pthread_create(threads + t, NULL, query_while_it_changes, live);
    for (int i = 0; i < 300; i++) OK(viscount_live_set_movers(*live, outside, i));
    for (int t = 0; t < 3; t++) pthread_join(threads[t], NULL);
}

static void *cancel_soon(void *token)
{
    nanosleep(&(struct timespec){0, 100000000}, NULL);
    OK(viscount_token_cancel(*(viscount_handle *)token));
    return NULL;
}

static void another_thread_cancels_a_map_that_would_take_hours(void)
{
    viscount_handle scene = clutter(2000, 1000), source = ask(scene), *token = fresh();
    OK(viscount_token_new(token));
    OK(viscount_grid_new(scene, NULL, 50000, 0, VISCOUNT_KEEP_ALL, fresh()));
    pthread_t thread;
    pthread_create(&thread, NULL, cancel_soon, token);
    FAILS(CANCELLED, "cancel", viscount_map_save(source, last(), 0, NULL, &(viscount_limits){2, 0, *token}, "big.csv"));
    pthread_join(thread, NULL);
    CHECK(access("big.csv", F_OK) != 0);
}

static void bad_arguments_are_statuses(void)
{
    viscount_handle h;
    int32_t n, counts[2];
    FAILS(BAD_ARGUMENT, "segments", viscount_scene_new(NULL, 1, NULL, &h));
    FAILS(BAD_ARGUMENT, "-1", viscount_scene_new(walls, -1, NULL, &h));
    FAILS(BAD_ARGUMENT, "at most", viscount_scene_new(walls, INT64_MAX, NULL, &h));
    FAILS(BAD_ARGUMENT, "scene", viscount_scene_new(walls, 9, NULL, NULL));
    FAILS(BAD_ARGUMENT, "Segment 0", viscount_scene_new(&(viscount_segment){{NAN, 0}, {1, 1}}, 1, NULL, &h));
    FAILS(BAD_ARGUMENT, "object", viscount_scene_new(walls, 1, &(viscount_scene_extras){.objects = &(int){-3}}, &h));
    FAILS(BAD_ARGUMENT, "NUL", viscount_scene_new(walls, 1, &(viscount_scene_extras){
        .names = names, .names_size = 4}, &h));
    FAILS(BAD_ARGUMENT, "path", viscount_scene_read(NULL, NULL, 0, &h));
    FAILS(BAD_ARGUMENT, "option", viscount_scene_read("room.gpkg", OPTIONS(NULL), &h));
    FAILS(BAD_ARGUMENT, "Target 9", viscount_visibility_with(seen, VISCOUNT_BY_SEGMENT, &(int32_t){9}, 1, &h));
    FAILS(BAD_ARGUMENT, "by", viscount_visibility_with(seen, 2, NULL, 0, &h));
    FAILS(BAD_ARGUMENT, "count", viscount_count(seen, 2, 3, NULL, NULL));
    FAILS(BAD_ARGUMENT, "finite", viscount_count(seen, NAN, 3, NULL, &n));
    FAILS(BAD_ARGUMENT, "range", viscount_count(seen, 2, 3, &(viscount_view){0, 0, 0, 0}, &n));
    FAILS(BAD_ARGUMENT, "targets", viscount_visible(seen, 2, 3, NULL, NULL, 4, &n));
    FAILS(BAD_ARGUMENT, "observers", viscount_count_all(seen, NULL, NULL, counts));
    FAILS(BAD_ARGUMENT, "counts", viscount_count_all(seen, &both, NULL, NULL));
    FAILS(BAD_ARGUMENT, "3 views", viscount_count_all(seen, &(viscount_observers){places, 2, &cone, 3}, NULL, counts));
    FAILS(BAD_ARGUMENT, "negative", viscount_count_all(seen, &both, &(viscount_limits){-1, 0, 0}, counts));
    FAILS(BAD_ARGUMENT, "no field", viscount_get(room, VISCOUNT_LEGS, NULL, 0, NULL));
    FAILS(BAD_ARGUMENT, "buffer", viscount_get(room, VISCOUNT_SEGMENTS, NULL, 999, NULL));
    FAILS(BAD_ARGUMENT, "-1", viscount_get(room, VISCOUNT_SEGMENTS, &n, -1, NULL));

    FAILS(BAD_HANDLE, "visibility", viscount_count(room, 2, 3, NULL, &n));
    FAILS(BAD_HANDLE, "live", viscount_live_set_movers(seen, NULL, 0));
    FAILS(BAD_HANDLE, "token", viscount_prepare(seen, &(viscount_limits){0, 0, room}));
    OK(viscount_scene_new(walls, 9, NULL, &h));
    viscount_handle orphan = ask(h);
    OK(viscount_free(h));
    FAILS(BAD_HANDLE, "freed", viscount_free(h));
    FAILS(BAD_HANDLE, "freed", viscount_scene_write(h, "stale.csv"));
    CHECK(count(orphan, 2, 3, NULL) == 4);
}

#ifdef __x86_64__
static void a_host_that_flushes_tiny_numbers_gets_exact_answers(void)
{
    static const viscount_segment tiny[] = {{{-1e-310, 1e-310}, {1e-310, 1e-310}}, {{-1e-310, 2e-310}, {0, 2e-310}}};
    unsigned usual = _mm_getcsr(), flushing = usual | 0x8040;
    _mm_setcsr(flushing);
    CHECK(count(ask(scene_of(tiny, 2, (viscount_scene_extras){0})), 0, 0, NULL) == 1);
    CHECK(_mm_getcsr() == flushing);
    _mm_setcsr(usual);
}

static void a_forked_child_is_refused(void)
{
    int status = -1;
    pid_t child = fork();
    if (child == 0) _exit(viscount_prepare(seen, NULL) == VISCOUNT_FORKED && strstr(viscount_error(), "fork") ? 0 : 1);
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}
#endif

static void (*const tests[])(void) = {
    a_scene_gives_back_what_it_was_made_of,
    files_are_read_and_written,
    one_observer_sees_what_the_sketch_shows,
    batches_keep_the_observers_order,
    every_engine_agrees_with_brute_force,
    heights_let_an_eye_see_over_the_screen,
    a_ridge_hides_all_but_the_high_end_of_a_sloping_top,
    indexes_answer_after_being_saved,
    analyses_match_the_sketch,
    measures_tables_and_pictures_are_asked_by_name,
    points_are_targets_and_the_nodes_of_a_graph,
    a_live_frame_follows_changes_and_allocates_nothing,
    threads_share_a_live_scene_but_not_their_faults,
    another_thread_cancels_a_map_that_would_take_hours,
    bad_arguments_are_statuses,
#ifdef __x86_64__
    a_host_that_flushes_tiny_numbers_gets_exact_answers,
    a_forked_child_is_refused,
#endif
};

static void run_all(void)
{
    for (int t = 0; t < LENGTH(tests); t++) {
        room = scene_of(walls, 9, (viscount_scene_extras){
            .objects = objects, .names = names, .names_size = sizeof names});
        seen = ask(room);
        OK(viscount_prepare(seen, NULL));
        tests[t]();
        while (made_count > 0) OK(viscount_free(made[--made_count]));

        /* The leak checker cannot see into the collector's heap. */
        CHECK(number(0, VISCOUNT_HANDLES) == 0);
    }
}

int main(int argc, char **argv)
{
    const int signals[] = {SIGINT, SIGTERM, SIGQUIT, SIGHUP, SIGPIPE, SIGCHLD, SIGCONT};
    for (int s = 0; s < LENGTH(signals); s++) signal(signals[s], SIG_DFL);

    CHECK(viscount_abi() == VISCOUNT_ABI);
    run_all();
    CHECK(argc == 2 && number(0, VISCOUNT_VECTOR_BITS) == atoi(argv[1]));
    for (int s = 0; s < LENGTH(signals); s++) CHECK(signal(signals[s], SIG_DFL) == SIG_DFL);
    return failures > 0;
}
