//! The electronic data sheet (CiA 306), written from the dictionary.

use core::fmt::{self, Formatter};

use super::dictionary::{self, DEFAULTS, Entry, Place, pdo_function};

const MANDATORY: [u16; 3] = [0x1000, 0x1001, 0x1018];

/// Displays as the node's EDS file.
pub struct Eds;

impl fmt::Display for Eds {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [major, minor, _] = crate::transmitter::version().map(u32::from);
        writeln!(f, "[FileInfo]\nFileName=dat1400.eds\nFileVersion={major}\nFileRevision={minor}\nEDSVersion=4.0")?;
        writeln!(f, "Description=Stadera DAT 1400 weight transmitter\nCreatedBy=Stadera\n")?;
        writeln!(f, "[DeviceInfo]\nVendorName=Stadera\nVendorNumber=0\nProductName=Stadera DAT 1400")?;
        writeln!(f, "ProductNumber=1400\nRevisionNumber={}\nOrderCode=dat1400", major << 16 | minor)?;
        for rate in [10, 20, 50, 125, 250, 500, 800, 1000] {
            let offered = stadera_wire::dat1400::P::CanRate.param().kind.allows(rate);
            writeln!(f, "BaudRate_{rate}={}", u8::from(offered))?;
        }
        writeln!(f, "SimpleBootUpMaster=0\nSimpleBootUpSlave=1\nGranularity=8\nDynamicChannelsSupported=0")?;
        writeln!(f, "GroupMessaging=0\nNrOfRXPDO=0\nNrOfTXPDO=2\nLSS_Supported=0")?;
        section(f, "MandatoryObjects", |index| MANDATORY.contains(&index))?;
        section(f, "OptionalObjects", |index| index < 0x2000 && !MANDATORY.contains(&index))?;
        section(f, "ManufacturerObjects", |index| index >= 0x2000)
    }
}

fn section(f: &mut Formatter<'_>, title: &str, holds: fn(u16) -> bool) -> fmt::Result {
    let objects =
        || (0x1000..0x3000).filter(|&index| holds(index)).filter_map(|index| Some((index, dictionary::object(index)?)));
    writeln!(f, "\n[{title}]\nSupportedObjects={}", objects().count())?;
    (1..).zip(objects()).try_for_each(|(number, (index, _))| writeln!(f, "{number}=0x{index:04X}"))?;
    for (index, (name, highest)) in objects() {
        writeln!(f, "\n[{index:04X}]")?;
        if highest > 0 {
            let code = if matches!(index, 0x1010 | 0x1011) { 8 } else { 9 };
            writeln!(f, "ParameterName={}\nObjectType=0x{code}\nSubNumber={}", Ascii(name), highest + 1)?;
        }
        for sub in 0..=highest {
            if highest > 0 {
                writeln!(f, "\n[{index:04X}sub{sub}]")?;
            }
            variable(f, dictionary::entry(index, sub).map_err(|_| fmt::Error)?)?;
        }
    }
    Ok(())
}

fn variable(f: &mut Formatter<'_>, entry: Entry) -> fmt::Result {
    let access = match entry.place {
        Place::Constant(_) | Place::Name(_) => "const",
        Place::CobId(_) | Place::ErrorRegister | Place::Live(_) => "ro",
        Place::Monitor => "wo",
        Place::Parameter(_) => "rwr",
        _ => "rw",
    };
    writeln!(f, "ParameterName={}\nObjectType=0x7\nDataType=0x{:04X}", Ascii(entry.name), entry.kind as u8)?;
    writeln!(f, "AccessType={access}\nPDOMapping={}", u8::from(entry.is_mappable()))?;
    match entry.place {
        Place::Constant(value) => writeln!(f, "DefaultValue=0x{value:X}"),
        Place::Name(name) => writeln!(f, "DefaultValue={name}"),
        Place::CobId(function) => writeln!(f, "DefaultValue=$NODEID+0x{function:X}"),
        Place::PdoId(pdo) => writeln!(f, "DefaultValue=$NODEID+0x{:X}", pdo_function(pdo)),
        Place::Word(word) => writeln!(f, "DefaultValue=0x{:X}", DEFAULTS[word]),
        Place::Parameter(param) => {
            let (low, high) = param.kind.bounds();
            writeln!(f, "DefaultValue={}\nLowLimit={low}\nHighLimit={high}", param.default)
        }
        _ => Ok(()),
    }
}

/// The format is ASCII only.
struct Ascii(&'static str);

impl fmt::Display for Ascii {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().filter(char::is_ascii).try_for_each(|each| fmt::Write::write_char(f, each))
    }
}
