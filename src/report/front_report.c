#include "report/reports.h"

evc_report *evc_front_report(evc_ctx *ctx, const evc_db *db) {
    static const evc_column columns[] = {{"power", "Power", EVC_UNIT_POWER},
                                         {"clock_power", "Clock power", EVC_UNIT_POWER},
                                         {"aging_skew", "Aging skew", EVC_UNIT_DELAY},
                                         {"bound", "Power bound", EVC_UNIT_POWER},
                                         {"status", "Status", EVC_UNIT_NONE},
                                         {0}};
    evc_report *report = evc_report_new(ctx->scratch, "Power against aging skew");
    evc_collection *rows = evc_report_table(
        report, (evc_table){.key = "points", .name_heading = "Point", .columns = columns});
    for (int p = 0; p < db->front.points.count; p++) {
        const evc_front_point *point = &db->front.points.items[p];
        evc_collection *row = evc_put_dict(rows, evc_format(ctx->scratch, "%d", p + 1));
        evc_put_number(row, "power", point->power);
        evc_put_number(row, "clock_power", point->clock_power);
        evc_put_number(row, "aging_skew", point->aging_skew);
        evc_put_number(row, "bound", point->bound);
        evc_put_string(row, "status", point->optimal ? "optimal" : "feasible");
    }
    return report;
}
