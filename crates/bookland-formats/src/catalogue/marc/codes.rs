//! MARC's codes for countries, roles and links.

use bookland_record::{Country, RelationKind, Role};

/// Each entry is a MARC country code and then the ISO 3166-1 code.
const COUNTRIES: &str = "\
    aaAL aeDZ afAF agAR aiAM ajAZ amAI anAD aoAO aqAG asAS atAU auAT awAW ayAQ baBH bbBB bdBI \
    beBE bfBS bgBD bhBZ biIO blBR bmBM bnBA boBO bpSB brMM bsBW btBT buBG bvBV bwBY bxBN caBQ \
    cbKH ccCN cdTD ceLK cfCG cgCD chTW ciHR cjKY ckCO clCL cmCM coCW cqKM crCR cuCU cvCV cwCK \
    cxCF cyCY dkDK dmBJ dqDM drDO eaER ecEC egGQ emTL erEE esSV etET faFO fgGF fiFI fjFJ fkFK \
    fmFM fpPF frFR fsTF ftDJ gbKI gdGD ggGG ghGH giGI glGL gmGM goGA gpGP grGR gsGE gtGT guGU \
    gvGN gwDE gyGY hmHM hoHN htHT huHU icIS ieIE iiIN imIM ioID iqIQ irIR isIL itIT ivCI jaJP \
    jeJE jmJM joJO keKE kgKG knKP koKR kuKW kzKZ lbLR leLB lhLI liLT loLS lsLA luLU lvLV lyLY \
    mcMC mfMU mgMG mjMS mkOM mlML mmMT moME mpMN mqMQ mrMA muMR mvMD mwMW mxMX myMY mzMZ neNL \
    ngNE nlNC nnVU noNO npNP nqNI nrNG nuNR nwMP nxNF nzNZ otYT pcPN pePE pgGW phPH pkPK plPL \
    pnPA poPT ppPG prPR pwPW pyPY qaQA rbRS reRE rhZW rmRO ruRU rwRW saZA scBL sdSS seSC sfST \
    sgSN siSG sjSD slSL smSM snSX soSO spES sqSZ srSR ssEH stMF suSA swSE sxNA sySY szCH taTJ \
    tcTC tgTG thTH tiTN tkTM tlTK toTO trTT tsAE tuTR tvTV tzTZ uaEG ugUG unUA uvBF uyUY uzUZ \
    vbVG vcVA veVE viVI vmVN wfWF wsWS xaCX xbCC xcMV xdKN xeMH xhNU xjSH xkLC xlPM xmVC xnMK \
    xoSK xrCZ xsGS xvSI yeYE zaZM xxcCA xxkGB xxuUS";

fn countries() -> impl Iterator<Item = (&'static str, &'static str)> {
    COUNTRIES.split(' ').map(|pair| pair.split_at(pair.len() - 2))
}

pub(super) fn country(marc: &str) -> Option<Country> {
    // Some systems write a mark for a blank.
    let marc = marc.trim_matches([' ', '^', '#']);
    // The last of three letters names the country that a state or a province is in.
    Country::from_code(match marc.as_bytes() {
        [_, _, b'a'] => "AU",
        [_, _, b'c'] => "CA",
        [_, _, b'k'] => "GB",
        [_, _, b'u'] => "US",
        _ => countries().find(|(code, _)| *code == marc)?.1,
    })
}

pub(super) fn marc_country(country: Country) -> Option<&'static str> {
    countries().find(|(_, iso)| *iso == country.code()).map(|(marc, _)| marc)
}

/// A role, its MARC 21 relator code and its UNIMARC one. The first row that fits is taken.
const RELATORS: &[(Role, &str, &str)] = &[
    (Role::AUTHOR, "aut", "070"),
    (Role::EDITOR, "edt", "340"),
    (Role::TRANSLATOR, "trl", "730"),
    (Role::ILLUSTRATOR, "ill", "440"),
    (Role::PHOTOGRAPHER, "pht", "600"),
    (Role::NARRATOR, "nrt", "550"),
    (Role::COMPOSER, "cmp", "230"),
    (Role::LYRICIST, "lyr", "520"),
    (Role::ARRANGER, "arr", "030"),
    (Role::COMPILER, "com", "220"),
    (Role::LIBRETTIST, "lbt", "480"),
    (Role::ARTIST, "art", "040"),
    (Role::CREATOR, "cre", ""),
    (Role::DESIGNER, "dsr", ""),
    (Role::INTRODUCTION, "win", "080"),
    (Role::PREFACE, "wpr", ""),
    (Role::AFTERWORD, "aft", "075"),
    (Role::NOTES, "ann", "020"),
    (Role::COMMENTARY, "cwt", "212"),
    (Role::CONTRIBUTOR, "ctb", "205"),
    (Role::COVER, "cov", ""),
    (Role::ORIGINAL_AUTHOR, "ant", "100"),
    (Role::CARTOGRAPHER, "ctg", "180"),
    (Role::ADAPTER, "adp", "010"),
    (Role::OTHER, "oth", "570"),
    (Role::INTRODUCTION, "aui", ""),
    (Role::FOREWORD, "aui", ""),
    (Role::CO_AUTHOR, "aut", ""),
    (Role::READER, "nrt", ""),
    (Role::REVISER, "edt", ""),
    (Role::SERIES_EDITOR, "edt", ""),
    (Role::CHIEF_EDITOR, "edt", ""),
    (Role::VOLUME_EDITOR, "edt", ""),
];

/// The role of a relator code in either flavour, or of the address that ends in one.
pub(super) fn role(relator: &str) -> Option<Role> {
    let code =
        relator.trim_matches([' ', '.']).rsplit('/').next().filter(|code| !code.is_empty())?;
    RELATORS
        .iter()
        .find(|(_, marc21, unimarc)| [*marc21, *unimarc].contains(&code))
        .map(|row| row.0)
}

pub(super) fn relator(role: Role) -> &'static str {
    RELATORS.iter().find(|row| row.0 == role).map_or("ctb", |row| row.1)
}

/// A relation, its MARC 21 linking field with the second indicator, and its UNIMARC field.
pub(super) const LINKS: &[(RelationKind, &[u8; 3], char, &[u8; 3])] = &[
    (RelationKind::PART_OF, b"773", ' ', b"461"),
    (RelationKind::INCLUDES, b"774", ' ', b"464"),
    (RelationKind::OTHER_FORMAT, b"776", ' ', b"452"),
    (RelationKind::REPLACES, b"780", '0', b"430"),
    (RelationKind::REPLACED_BY, b"785", '0', b"440"),
    (RelationKind::UNSPECIFIED, b"787", ' ', b"488"),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_country_has_one_code_that_reads_back() {
        for (marc, iso) in countries() {
            assert_eq!(country(marc).map(Country::code), Some(iso));
            assert_eq!(country(marc).and_then(marc_country), Some(marc));
        }
        assert_eq!(country("nyu").map(Country::code), Some("US"));
        assert_eq!(country("fi^").map(Country::code), Some("FI"));
        assert_eq!(country("xx "), None);
    }
}
