#include <fmt/format.h>

#include <algorithm>

#include "reports/content/voucher_sections.hpp"

namespace lcdqc::reports {
namespace {

constexpr std::size_t serial_columns = 4;

Section signatures(const Say& say, std::vector<std::pair<std::string, std::string>> roles_and_names) {
    return {say("Signatures", "簽核"), Signatures{std::move(roles_and_names), say("Signature and date", "簽名／日期")}};
}

}  // namespace

Cell or_dash(const std::string& text) {
    return text.empty() ? Cell("–", Tone::faint) : Cell(text);
}

Table folded(const Table& table, std::size_t times) {
    Table wide;
    wide.rows.resize((table.rows.size() + times - 1) / times);
    for (std::size_t fold = 0, next = 0; fold < times; ++fold) {
        wide.columns.insert(wide.columns.end(), table.columns.begin(), table.columns.end());
        for (auto& row : wide.rows) {
            if (next < table.rows.size()) {
                row.insert(row.end(), table.rows[next].begin(), table.rows[next].end());
                ++next;
            }
            row.resize(wide.columns.size());
        }
    }
    return wide;
}

Document lot_report(const Dossier& dossier, const Letterhead& letterhead) {
    const LotView view(dossier, letterhead.language);
    const auto& say = view.say;
    const bool production = view.terms.mode == lots::Mode::production;
    Document report{.letterhead = letterhead,
                    .title = production ? say("Production test report", "生產測試報告")
                                        : say("Lot acceptance report", "批次檢驗報告"),
                    .subject = say("Lot ", "批號 ") + view.lot.name(),
                    .verdict = word_for(say, view.lot.state()),
                    .reason = reason_for(say, view.lot, view.tally)};
    std::ranges::transform(report.verdict.text, report.verdict.text.begin(),
                           [](unsigned char letter) { return std::toupper(letter); });

    // The first page holds all that a signer needs; the evidence follows.
    for (const auto add : {add_lot_facts, add_result, add_points_to_note}) {
        add(report.sections, view);
    }
    const auto closing = view.lot.closing();
    report.sections.push_back(signatures(say, {{say("Inspector", "檢驗員"), closing ? closing.entry->by : ""},
                                               {say("Quality supervisor", "品保主管"), ""},
                                               {say("Buyer", "買方"), ""}}));
    for (const auto add : {add_defects, add_interventions, add_risks, add_coverage, add_photographs, add_vouchers,
                           add_room, add_reliability, add_shipments, add_units}) {
        add(report.sections, view);
    }
    return report;
}

Document certificate(const Dossier& dossier, const lots::Shipment& shipment, const Letterhead& letterhead) {
    const LotView view(dossier, letterhead.language);
    const auto& say = view.say;
    // A lot that was let through must not be certified as if it had passed.
    const bool conforms = view.lot.state() == lots::State::accepted;
    const auto statement =
        say(fmt::format("These {} units of {} come from lot {}, inspected to the standard {}. ", shipment.quantity,
                        view.terms.module, view.lot.name(), dossier.standard.name),
            fmt::format("本批出貨之 {} 共 {} 件，取自批號 {}，依 {} 檢驗標準檢驗。", view.terms.module,
                        shipment.quantity, view.lot.name(), dossier.standard.name));
    Document document{
        .letterhead = letterhead,
        .title = say("Certificate of conformance", "出貨合格證明書"),
        .subject = say("Shipment ", "出貨單 ") + shipment_name(view.lot, shipment.number),
        .verdict = conforms ? Cell(say("CONFORMS", "符合規格"), Tone::good)
                            : Cell(say("RELEASED BY A SUPERVISOR", "主管特採放行"), Tone::caution),
        .reason = statement + (conforms ? say("The lot was accepted, and no unit that failed is among them.",
                                              "該批判定允收，且不含任何不合格品。")
                                        : reason_for(say, view.lot, view.tally))};
    document.sections.push_back(
        {say("Shipment", "出貨資料"), Facts{{{say("Customer", "客戶"), shipment.customer},
                                             {say("Customer's order", "客戶訂單"), or_dash(shipment.order)},
                                             {say("Quantity", "出貨數量"), shipment.quantity},
                                             {say("Shipped", "出貨日期"), shipment.date},
                                             {say("Warranty ends", "保固到期日"), shipment.warranty_end}}}});
    for (const auto add : {add_lot_facts, add_result, add_points_to_note}) {
        add(document.sections, view);
    }
    document.sections.push_back(
        signatures(say, {{say("Quality supervisor", "品保主管"), ""}, {say("Received by", "收貨人"), ""}}));
    Table serials{{{say("Serial", "序號")}}};
    for (const auto& serial : shipment.serials) {
        serials.rows.push_back({serial});
    }
    if (!serials.rows.empty()) {
        const auto title = say("Serials shipped", "出貨序號");
        document.sections.push_back({title, folded(serials, serial_columns), "", Medium::paper});
        document.sections.push_back({title, serials, "", Medium::spreadsheet});
    }
    return document;
}

}  // namespace lcdqc::reports
