//! The instrument models, the protocols that each speaks, and their names in config files and commands.

use core::fmt;

macro_rules! named {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name { $($(#[$variant_doc])* $variant,)* }

        impl $name {
            /// Every variant.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name that users write.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }

            /// The variant of that name, in any letter case.
            pub fn from_name(name: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|each| each.name().eq_ignore_ascii_case(name))
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }
    };
}

named! {
    /// A kind of field instrument.
    Model {
        /// Weight transmitter with trade mode and alibi memory.
        Dat1400 = "dat1400",
        /// Weight transmitter.
        Dat400 = "dat400",
        /// Crane load limiter.
        Rin1pl = "rin1pl",
        /// Pulse counter.
        Ce1 = "ce1",
        /// AC voltage meter.
        W2x = "w2x",
        /// Any other Modbus device, described by a profile. It has no firmware here.
        Modbus = "modbus",
    }
}

named! {
    /// What a port speaks.
    Protocol {
        /// Modbus with RTU framing.
        ModbusRtu = "modbus-rtu",
        /// Modbus with TCP framing.
        ModbusTcp = "modbus-tcp",
        /// Addressed ASCII requests and replies.
        Slave = "slave",
        /// A steady stream of weights or counts.
        Continuous = "continuous",
        /// One frame each time that a new load settles.
        Automatic = "automatic",
        /// One frame for each key press or input pulse.
        OnDemand = "on-demand",
        /// The ring in which up to four limiters exchange their loads.
        Adder = "adder",
        /// The limiter's stream for a DIN105 display.
        Din105 = "din105",
        /// One addressed frame for each pulse on the limiter's input.
        Single = "single",
        /// The limiter's stream for a pendant with one display.
        Pushbutton = "pushbutton",
        /// The limiter's stream for a pendant that shows two hoists and their total.
        Pushbutton2 = "pushbutton2",
        /// The limiter's stream for a four-digit repeater.
        Repeater = "repeater",
        /// The counter's one-character requests.
        Request1 = "request1",
        /// The counter's three-character requests.
        Request3 = "request3",
    }
}

impl Model {
    /// The name on the instrument's plate.
    pub const fn title(self) -> &'static str {
        match self {
            Self::Dat1400 => "DAT 1400",
            Self::Dat400 => "DAT 400",
            Self::Rin1pl => "RIN1-PL",
            Self::Ce1 => "CE1",
            Self::W2x => "W2X",
            Self::Modbus => "Modbus device",
        }
    }

    /// The protocols by which the server can reach this model. Modbus TCP may mean through a gateway.
    pub const fn protocols(self) -> &'static [Protocol] {
        use Protocol::*;
        match self {
            Self::Dat1400 | Self::Dat400 => &[ModbusRtu, ModbusTcp, Slave, Continuous, Automatic, OnDemand],
            Self::Rin1pl => {
                &[Slave, Adder, ModbusRtu, ModbusTcp, Continuous, Din105, Single, Pushbutton, Pushbutton2, Repeater]
            }
            Self::Ce1 => &[Continuous, Request1, Request3],
            Self::W2x | Self::Modbus => &[ModbusRtu, ModbusTcp],
        }
    }
}

impl Protocol {
    /// Whether it is Modbus, in either framing.
    pub const fn is_modbus(self) -> bool {
        matches!(self, Self::ModbusRtu | Self::ModbusTcp)
    }

    /// Whether the instrument speaks only when asked.
    pub const fn is_polled(self) -> bool {
        self.is_modbus() || matches!(self, Self::Slave | Self::Request1 | Self::Request3)
    }

    /// Whether frames come only with a weighing, so that silence says nothing about the instrument.
    pub const fn is_occasional(self) -> bool {
        matches!(self, Self::Automatic | Self::OnDemand | Self::Single)
    }
}
