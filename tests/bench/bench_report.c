/* The report of a TFT lot of which 1,250 units were tested; 50 fail, with pictures. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/image/image.h"
#include "base/text/text.h"
#include "tests/support/made_up_lot.h"

#define UNITS 1250
#define FAILS_EVERY 25
#define TARGET_PDF_S 2.0

/* Noise, so that no two pictures are alike and each is as large as a camera's. */
static void add_picture(struct record *record, unsigned *seed)
{
    struct error err;
    struct image *image = image_new(1000, 1400, 3);
    for (size_t i = 0; i < (size_t)image->width * (size_t)image->height * 3; i++)
        image->pixels[i] = (uint8_t)(120 + rand_r(seed) % 16);
    assert_ok(image_encode_jpeg(image, 80, &record->picture, &err), err);
    image_free(image);
}

static void make_lot(void)
{
    struct error err;
    struct made_up_lot lot = {.name = "L1"};
    lot.station = scratch_station_open("station.db", "COG-T430MBWO-02");
    made_up_lot_open(&lot, "样品供应商 Sample Müller", 200000);
    assert_ok(db_begin(lot.station.db, &err), err);
    for (int unit = 0; unit < UNITS; unit++) {
        char serial[16];
        TEXT_FORMAT(serial, "S%05d", unit);
        struct record *record = made_up_unit(&lot, serial);
        bool fails = unit % FAILS_EVERY == 0;
        if (unit % 5 == 0)
            made_up_spot(record, rand_r(&lot.seed) % 5500 / 100.0, rand_r(&lot.seed) % 9200 / 100.0,
                         fails ? 0.8 : 0.08);
        if (fails)
            add_picture(record, &lot.seed);
        made_up_store(&lot, record);
    }
    assert_ok(db_end(lot.station.db, true, &err), err);
    made_up_lot_close(&lot);
    scratch_station_close(&lot.station);
}

/* The whole command, from start-up to the file on the disk. */
static double time_report(const char *db, const char *name)
{
    const char *program = getenv("LCDQC"), *path = scratch_path(name);
    int64_t start_ns = clock_now_ns(&CLOCK_REAL);
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        if (freopen("/dev/null", "w", stdout))
            execl(program ? program : "build/lcdqc", "lcdqc", "report", "L1", "--db", db, "-o",
                  path, NULL);
        _exit(1);
    }
    int status;
    struct rusage usage;
    struct stat file;
    require(wait4(child, &status, 0, &usage) == child && status == 0 && stat(path, &file) == 0,
            "%s was not written", name);
    double wall_s = (double)(clock_now_ns(&CLOCK_REAL) - start_ns) / NS_PER_S;
    double cpu_s = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                   (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    printf("%-12s %5.2f s (CPU %.2f s), %4ld MiB of memory, %5.1f MB\n", name, wall_s, cpu_s,
           usage.ru_maxrss / 1024, (double)file.st_size / 1e6);
    return wall_s;
}

int main(void)
{
    const char *db = scratch_path("station.db");
    make_lot();
    printf("A lot's report: %d units, %d of them failed and pictured\n", UNITS,
           UNITS / FAILS_EVERY);
    double pdf_s = time_report(db, "report.pdf");
    time_report(db, "report.html");
    time_report(db, "report.xlsx");
    time_report(db, "report.csv");
    printf("PDF in under %.0f s: %s\n", TARGET_PDF_S, pdf_s < TARGET_PDF_S ? "met" : "MISSED");
    return 0;
}
