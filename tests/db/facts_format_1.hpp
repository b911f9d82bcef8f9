#pragma once

namespace lcdqc::testing {

/// One event of each type as format 1 wrote it: the type, a space, and the body. Stores hold these for good.
inline constexpr const char* facts_format_1 = R"facts(
lot.opened {"barred":["U3"],"date":"2026-03-04","level":"II","lot":"L-2","major":{"aql":0.4,"grounds":{"by":"","cause":"start","lots":[],"reason":""},"plan":{"ac":0,"letter":"H","n":32,"re":1},"severity":"normal"},"minor":{"aql":0.65,"grounds":{"by":"Mei","cause":"ordered","lots":["L-0"],"reason":"why"},"plan":{"ac":1,"letter":"H","n":125,"re":2},"severity":"tightened"},"mode":"sampling","module":"M","order":"PO-1","resubmits":"L-1","resubmits_id":"ab-2","size":480,"supplier":"Acme","zero_acceptance":false}
lot.closed {"state":"hold","tally":{"by_item":{"12":1,"8":1},"failed":2,"inspected":80,"late_majors":["U40"],"major":{"found":0,"outcome":"accepted","serials":[]},"minor":{"found":1,"outcome":"between","serials":["U2"]}}}
lot.ruled {"act":"release","reason":"why"}
lot.shipped {"customer":"Meters","date":"2026-03-04","number":1,"order":"SO-1","quantity":1,"serials":["U1"],"warranty_end":"2027-03-04"}
lot.returned {"date":"2026-04-01","note":"dim","serial":"U1","shipment":1,"under_warranty":true}
lot.entry-voided {"entry":"ab-7","reason":"why"}
record.papers {"draw":[7,2],"module_toml":"[module]","standard_toml":"[standard]"}
record.golden {"file":"0f.golden","protective_film":true,"reason":"why"}
record.packing-list {"serials":["U1","U2"]}
record.room {"appearance_lux":380.0,"electrical_lux":null,"humidity_percent":50.0,"temperature_c":23.5}
unit.tested {"aborted":false,"crops":[""],"frames":{"bare":"1f.jpg"},"judge":"person","judgement":{"findings":[],"not_judged":[],"not_judged_reasons":[],"notes":[],"verdict":"minor"},"note":"n","occasion":"retest","on_bench":true,"readings":{"supply_current_ma":1.5},"seen":[{"item":"8","level":"minor"}],"serial":"U2","view":"2f.jpg"}
unit.checked {"note":"n","seen":[{"item":"frame","level":"minor"}],"serials":["U1"]}
unit.confirmed {"serial":"U1"}
unit.overridden {"item":"12","reason":"why","serial":"U1","verdict":"major"}
unit.repaired {"note":"n","serial":"U1"}
reliability.started {"condition":"80 °C","cycles":0,"hours":120,"serials":["U1"],"since":"2026-03-04T12:00:00Z","test":1}
reliability.ended {"cycles":0,"hours":120.5,"since":"2026-03-09T12:30:00Z","test":1}
frames.dropped {"entries":["ab-7"]}
lot.handed-over {"from":"bench1","note":"for rework","to":"bench2"}
)facts";

}  // namespace lcdqc::testing
