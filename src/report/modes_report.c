#include "db/modules.h"
#include "report/objects.h"
#include "report/reports.h"

evc_report *evc_modes_report(evc_ctx *ctx, const evc_db *db) {
    static const evc_column columns[] = {{"voltage", "Voltage", EVC_UNIT_VOLTAGE},
                                         {"latency", "Latency", EVC_UNIT_DELAY},
                                         {"skew", "Own skew", EVC_UNIT_DELAY},
                                         {0}};
    evc_report *report = evc_report_new(ctx->scratch, "Power modes");
    evc_collection *rows = evc_report_table(report, (evc_table){.key = "modes",
                                                                .name_heading = "Mode",
                                                                .inner_key = "modules",
                                                                .inner_heading = "Module",
                                                                .columns = columns});
    for (const evc_power_mode *mode = db->setup.modes.items;
         mode < db->setup.modes.items + db->setup.modes.count; mode++) {
        evc_collection *modules = evc_put_dict(evc_put_dict(rows, mode->name), "modules");
        for (const evc_supply *supply = mode->supplies.items;
             supply < mode->supplies.items + mode->supplies.count; supply++) {
            const int module = evc_names_find(&db->modules.names, supply->module);
            evc_collection *row = evc_put_dict(modules, supply->module);
            evc_latency_point point;
            evc_put_voltage(row, "voltage", supply->voltage);
            if (module == EVC_NONE ||
                !evc_module_latency(ctx, &db->modules.items[module], mode, &point) ||
                point.voltage == 0)
                continue;
            evc_put_number(row, "latency", point.latency);
            if (point.spread > 0)
                evc_put_number(row, "skew", point.spread);
        }
    }
    evc_report_count(report, "count", "Modes", db->setup.modes.count);
    return report;
}
