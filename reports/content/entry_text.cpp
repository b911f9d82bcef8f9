#include "reports/content/entry_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "reports/content/wording.hpp"

namespace lcdqc::reports {
namespace {

using namespace lots;

struct Teller {
    const Say& say;
    const Lot& lot;

    template <typename... Values>
    std::string tell(const char* english, const char* chinese, const Values&... values) const {
        return fmt::format(fmt::runtime(say(english, chinese)), values...);
    }

    [[nodiscard]] std::string graded(const Grade& grade) const {
        return word_for(say, grade.verdict).text +
               (grade.item.empty() ? "" : tell(", item {}", "，項目 {}", grade.item));
    }

    std::string operator()(const Opening& terms) const {
        return tell("Opened, {} units", "建立批次，{} 件", terms.size);
    }
    std::string operator()(const Papers& /*papers*/) const {
        return tell("Kept the module, the standard and the draw", "保存型號、檢驗標準與抽樣位置");
    }
    std::string operator()(const Room& /*room*/) const {
        return tell("Recorded the room's conditions", "記錄環境條件");
    }

    std::string operator()(const GoldenCopy& golden) const {
        return golden.reason.empty() ? tell("Kept the golden sample", "保存標準樣品")
                                     : tell("Replaced the golden sample: {}", "更換標準樣品：{}", golden.reason);
    }

    std::string operator()(const PackingList& list) const {
        return tell("Packing list of {} serials", "裝箱單，{} 個序號", list.serials.size());
    }

    std::string operator()(const UnitTest& test) const {
        if (test.judgement.verdict == Verdict::retake) {
            return tell("{}: {}, counts for nothing: {}", "{}：{}，不計入：{}", test.serial,
                        test.aborted ? say("aborted", "中止") : say("retake", "重拍"), test.judgement.retake_reason);
        }
        return tell("{}: {} ({}, {})", "{}：{}（{}，{}）", test.serial, graded(grade_of(test)),
                    word_for(say, test.occasion), judge_of(say, test));
    }

    std::string operator()(const EyeCheck& check) const {
        return tell("Checklist for {}: {}", "目視檢查表 {}：{}", listed(say, check.serials, 3),
                    graded(grade_of(check.seen)));
    }

    std::string operator()(const Confirmation& confirmation) const {
        return tell("{}: marginal findings confirmed", "{}：臨界缺點已確認", confirmation.serial);
    }

    std::string operator()(const Override& word) const {
        return tell("{}: overridden to {}: {}", "{}：改判為{}：{}", word.serial, graded({word.verdict, word.item}),
                    word.reason);
    }

    std::string operator()(const Repair& repair) const {
        return tell("{}: repaired: {}", "{}：維修：{}", repair.serial, repair.note);
    }

    std::string operator()(const Closing& closing) const {
        return tell("Closed: {}", "結案：{}", key_of(word_for(say, closing.state).text));
    }

    std::string operator()(const Ruling& ruling) const {
        const std::array acts{say("Put on hold", "暫扣"), say("Released", "特採放行"), say("Rejected", "拒收"),
                              say("Reopened", "重新開啟"), say("Voided the lot", "批次作廢")};
        return tell("{}: {}", "{}：{}", acts.at(static_cast<std::size_t>(ruling.act)), ruling.reason);
    }

    std::string operator()(const Shipment& shipment) const {
        return tell("Shipment {}: {} units to {}", "出貨單 {}：{} 件，客戶 {}", shipment_name(lot, shipment.number),
                    shipment.quantity, shipment.customer);
    }

    std::string operator()(const Return& returned) const {
        return tell("{}: returned on {}, {}. {}", "{}：於 {} 退回，{}。{}", returned.serial, returned.date,
                    returned.under_warranty ? say("under warranty", "保固內") : say("out of warranty", "已過保固"),
                    returned.note);
    }

    std::string operator()(const ChamberIn& in) const {
        return tell("Reliability test {} began: {}", "可靠度試驗 {} 開始：{}", in.test, listed(say, in.serials, 3));
    }

    std::string operator()(const ChamberOut& out) const {
        return tell("Reliability test {} ended after {:g} h", "可靠度試驗 {} 結束，共 {:g} 小時", out.test, out.hours);
    }

    std::string operator()(const Voiding& voiding) const {
        const auto target = std::ranges::find(lot.entries(), voiding.entry, &Entry::id);
        const auto what = target == lot.entries().end() ? voiding.entry : std::visit(*this, (*target)->fact);
        return tell("Voided \"{}\": {}", "作廢「{}」：{}", what, voiding.reason);
    }

    std::string operator()(const FramesDropped& dropped) const {
        return tell("Dropped the frames of {} passed tests", "刪除 {} 筆合格測試之原始影像", dropped.entries.size());
    }

    std::string operator()(const HandOver& handed) const {
        return tell("Handed over from {} to {}", "由 {} 移交至 {}", handed.from, handed.to) +
               (handed.note.empty() ? "" : tell(": {}", "：{}", handed.note));
    }
};

}  // namespace

std::string entry_text(const Say& say, const Lot& lot, const Entry& entry) {
    return std::visit(Teller{say, lot}, entry.fact) + (lot.voiding_of(entry) ? say(" [void]", "［已作廢］") : "");
}

}  // namespace lcdqc::reports
