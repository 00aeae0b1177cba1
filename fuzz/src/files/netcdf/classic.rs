//! A NetCDF dataset, and its bytes in the three classic formats.

/// The type of a value, by its number in the format. The last three need CDF-5.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Byte = 1,
    Char = 2,
    Short = 3,
    Int = 4,
    Float = 5,
    Double = 6,
    UnsignedShort = 8,
    UnsignedInt = 9,
    Long = 10,
}

pub enum Attribute {
    Text(&'static str),
    Number(Type, f64),
}

pub struct Variable {
    pub name: String,
    /// Each with its length.
    pub dimensions: Vec<(String, usize)>,
    pub attributes: Vec<(&'static str, Attribute)>,
    pub kind: Type,
    pub values: Vec<f64>,
}

impl Variable {
    pub fn text(&mut self, name: &'static str, text: &'static str) -> &mut Self {
        self.attributes.push((name, Attribute::Text(text)));
        self
    }

    /// An attribute of the variable's own type.
    pub fn number(&mut self, name: &'static str, value: f64) -> &mut Self {
        self.attributes.push((name, Attribute::Number(self.kind, value)));
        self
    }
}

#[derive(Default)]
pub struct Dataset {
    pub attributes: Vec<(&'static str, Attribute)>,
    pub variables: Vec<Variable>,
}

impl Dataset {
    pub fn add(
        &mut self,
        name: &str,
        dimensions: &[(&str, usize)],
        kind: Type,
        values: impl IntoIterator<Item = f64>,
    ) -> &mut Variable {
        self.variables.push_mut(Variable {
            name: name.to_owned(),
            dimensions: dimensions.iter().map(|&(name, size)| (name.to_owned(), size)).collect(),
            attributes: Vec::new(),
            kind,
            values: values.into_iter().collect(),
        })
    }

    /// The file in CDF-1, CDF-2 or CDF-5.
    pub fn bytes(&self, version: u8) -> Vec<u8> {
        let data: Vec<_> = self.variables.iter().map(|it| packed(it.kind, &it.values)).collect();
        let start = self.header(version, &data, 0).len();
        [self.header(version, &data, start), data.concat()].concat()
    }

    fn header(&self, version: u8, data: &[Vec<u8>], mut start: usize) -> Vec<u8> {
        let mut dimensions: Vec<_> = self.variables.iter().flat_map(|it| &it.dimensions).collect();
        dimensions.sort_unstable();
        dimensions.dedup();

        let mut header = Header { bytes: vec![b'C', b'D', b'F', version], version };
        header.count(0);
        header.list(10, dimensions.len());
        for (name, size) in &dimensions {
            header.text(name);
            header.count(*size);
        }
        header.attributes(&self.attributes);
        header.list(11, self.variables.len());
        for (variable, data) in self.variables.iter().zip(data) {
            header.text(&variable.name);
            header.count(variable.dimensions.len());
            for dimension in &variable.dimensions {
                header.count(dimensions.partition_point(|&other| other < dimension));
            }
            header.attributes(&variable.attributes);
            header.word(variable.kind as usize, 4);
            header.count(data.len());
            header.word(start, if version == 1 { 4 } else { 8 });
            start += data.len();
        }
        header.bytes
    }
}

struct Header {
    bytes: Vec<u8>,
    version: u8,
}

impl Header {
    fn word(&mut self, value: usize, size: usize) {
        self.bytes.extend(&(value as u64).to_be_bytes()[8 - size..]);
    }

    fn count(&mut self, count: usize) {
        self.word(count, if self.version == 5 { 8 } else { 4 });
    }

    fn list(&mut self, tag: usize, count: usize) {
        self.word(if count == 0 { 0 } else { tag }, 4);
        self.count(count);
    }

    fn text(&mut self, text: &str) {
        self.count(text.len());
        self.bytes.extend(padded(text.into()));
    }

    fn attributes(&mut self, attributes: &[(&str, Attribute)]) {
        self.list(12, attributes.len());
        for (name, attribute) in attributes {
            self.text(name);
            match *attribute {
                Attribute::Text(text) => {
                    self.word(Type::Char as usize, 4);
                    self.text(text);
                }
                Attribute::Number(kind, value) => {
                    self.word(kind as usize, 4);
                    self.count(1);
                    self.bytes.extend(packed(kind, &[value]));
                }
            }
        }
    }
}

fn packed(kind: Type, values: &[f64]) -> Vec<u8> {
    let bytes = |&value: &f64| {
        let whole = |size: usize| (value as i64).to_be_bytes()[8 - size..].to_vec();
        match kind {
            Type::Byte | Type::Char => whole(1),
            Type::Short | Type::UnsignedShort => whole(2),
            Type::Int | Type::UnsignedInt => whole(4),
            Type::Long => whole(8),
            Type::Float => (value as f32).to_be_bytes().to_vec(),
            Type::Double => value.to_be_bytes().to_vec(),
        }
    };
    padded(values.iter().flat_map(bytes).collect())
}

fn padded(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}
