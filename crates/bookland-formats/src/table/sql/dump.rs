//! The statements that name a table's columns or give its rows. All others are passed over.

use std::collections::{BTreeMap, HashMap};

use super::dialect::Dialect;
use super::lexer::{Lexer, Token};
use super::{copy, value};
use crate::Result;
use crate::limits::{COLLECTIONS, RECORD_BYTES};
use crate::table::collections::{self, Collections, Id, Records};
use crate::table::json::{self, Columns, Path};
use crate::table::row::{OwnedRow, Shape, check_cell, check_row};

/// No database allows a longer name.
const LONGEST_NAME: usize = 256;
/// The schemas that a table is in unless it is put in another.
const USUAL_SCHEMAS: [&str; 3] = ["public", "dbo", "main"];
const CUT_OFF: &str = "the dump stops inside this row; look for a stray quote, or make it again";

/// How the statement that is being read gives its rows.
#[derive(Clone, Copy)]
enum Rows {
    /// `VALUES (…), (…)`.
    Values,
    /// `SET isbn = …`.
    Assignments,
    /// The lines after `COPY … FROM stdin`.
    Lines,
    /// In a way that is not read.
    Unread(&'static str),
}

/// The columns of a table that has rows.
#[derive(Default)]
struct Table {
    /// By their names in lower case, or by position where they have none.
    named: HashMap<String, Path>,
    unnamed: HashMap<usize, Path>,
}

pub(super) struct Dump {
    lexer: Lexer,
    /// The columns of each CREATE TABLE, by its name in lower case.
    created: HashMap<String, Vec<String>>,
    tables: BTreeMap<Id, Table>,
    statement: Option<(Id, Rows)>,
    /// The statement's columns: their names, and the paths of those that have had a value.
    names: Vec<String>,
    paths: Vec<Path>,
    /// Whether the statement lists them itself.
    is_listed: bool,
    value: String,
}

impl Records for Dump {
    fn next(&mut self, collections: &mut Collections, row: &mut OwnedRow) -> Result<Option<Id>> {
        loop {
            let Some((id, rows)) = self.statement.take() else {
                if self.lexer.token == Token::End {
                    return Ok(None);
                }
                let read = self.statement(collections);
                read.map_err(|error| error.at(format_args!("line {}", self.lexer.source.line())))?;
                continue;
            };
            if matches!(rows, Rows::Lines) && self.ends_lines()? {
                continue;
            }
            let (collection, line) = (collections.get(id), self.lexer.source.line());
            row.restart(collection.count());
            let columns = &mut collection.columns;
            let fault = match rows {
                Rows::Values => self.values(id, columns),
                Rows::Assignments => self.assignments(id, columns),
                Rows::Lines => self.line(id, columns),
                Rows::Unread(cause) => Ok(Some(cause)),
            };
            let fault = fault.and_then(|fault| columns.fill(row).map(|_| fault));
            let fault = fault.map_err(|error| collection.place(error, row.number))?;
            row.fault = fault.map(|cause| format!("on line {line}, {cause}"));
            return Ok(Some(id));
        }
    }
}

/// Why the row that was read is not sound, if it is not.
type Fault = Result<Option<&'static str>>;

impl Dump {
    pub fn new(lexer: Lexer) -> Self {
        Self {
            lexer,
            created: HashMap::new(),
            tables: BTreeMap::new(),
            statement: None,
            names: Vec::new(),
            paths: Vec::new(),
            is_listed: false,
            value: String::new(),
        }
    }

    /// Reads the head of a statement that matters, or else one token. Going by keywords, it needs
    /// no semicolons, which SQL Server's scripts lack.
    fn statement(&mut self, collections: &mut Collections) -> Result<()> {
        if self.lexer.token == Token::Unclosed {
            let cause = "the dump stops inside a string or a comment; look for a stray quote";
            self.statement = Some((collections.named("")?, Rows::Unread(cause)));
            self.lexer.advance()
        } else if self.lexer.is_any("insert replace") {
            self.insert(collections)
        } else if self.lexer.is("copy") {
            self.copy(collections)
        } else if self.lexer.is("create") {
            self.create()
        } else if self.lexer.is("delimiter") {
            self.routines()
        } else {
            self.lexer.advance()
        }
    }

    /// Passes over the keyword that opens a statement, and any of these after it.
    fn pass(&mut self, keywords: &str) -> Result<()> {
        self.lexer.advance()?;
        while self.lexer.is_any(keywords) {
            self.lexer.advance()?;
        }
        Ok(())
    }

    fn name(&mut self) -> Result<Option<String>> {
        if !matches!(self.lexer.token, Token::Word | Token::Name | Token::String) {
            return Ok(None);
        }
        let name = self.lexer.text[..self.lexer.text.floor_char_boundary(LONGEST_NAME)].to_owned();
        self.lexer.advance().map(|()| Some(name))
    }

    fn table_name(&mut self) -> Result<Option<String>> {
        let (mut schema, mut name) = (None, self.name()?);
        while self.lexer.take(b'.')? {
            (schema, name) = (name, self.name()?);
        }
        Ok(match schema.filter(|schema| !USUAL_SCHEMAS.contains(&schema.as_str())) {
            Some(schema) => name.map(|name| format!("{schema}.{name}")),
            None => name,
        })
    }

    /// The first name of each part of a list in brackets, but for constraints.
    fn column_names(&mut self) -> Result<Vec<String>> {
        let mut names = Vec::new();
        let mut goes_on = self.lexer.take(b'(')?;
        while goes_on {
            // MySQL's KEY and INDEX follow the last column, and elsewhere they may be names.
            let mut is_column = !self.lexer.is_any("constraint primary unique foreign check");
            let (name, mut depth) = (self.name()?, 0_usize);
            while !self.lexer.ends_statement() {
                match self.lexer.token {
                    Token::Sign(b',' | b')') if depth == 0 => break,
                    Token::Sign(b'(') => depth += 1,
                    Token::Sign(b')') => depth -= 1,
                    _ if depth == 0 && self.lexer.is("as") => {
                        is_column &= self.lexer.dialect != Dialect::Sqlite;
                    }
                    _ => {}
                }
                self.lexer.advance()?;
            }
            check_cell(names.len(), 0)?;
            names.extend(name.filter(|_| is_column));
            goes_on = self.lexer.take(b',')?;
        }
        self.lexer.take(b')')?;
        Ok(names)
    }

    fn create(&mut self) -> Result<()> {
        self.pass("or replace global local temp temporary unlogged virtual")?;
        if self.lexer.is_any("trigger rule") {
            return self.trigger();
        } else if !self.lexer.is("table") {
            return Ok(());
        }
        self.pass("if not exists")?;
        if let Some(name) = self.table_name()? {
            if self.created.len() == COLLECTIONS {
                return Err(collections::too_many());
            }
            let columns = self.column_names()?;
            self.created.insert(name.to_lowercase(), columns);
        }
        Ok(())
    }

    /// What a trigger would insert is no row.
    fn trigger(&mut self) -> Result<()> {
        let mut depth = 0_usize;
        while !matches!(self.lexer.token, Token::End | Token::Unclosed)
            && (depth > 0 || !(self.lexer.ends_statement() || self.lexer.is("go")))
        {
            depth += usize::from(self.lexer.is_any("begin case"));
            depth = depth.saturating_sub(usize::from(self.lexer.is("end")));
            self.lexer.advance()?;
        }
        Ok(())
    }

    /// MySQL's routines stand between `DELIMITER ;;` and `DELIMITER ;`.
    fn routines(&mut self) -> Result<()> {
        let opens = [" ;;", " $$", " //"].iter().any(|it| self.lexer.source.held().starts_with(it));
        if opens {
            self.lexer.source.consume(" ;;".len());
        }
        self.lexer.advance()?;
        while opens
            && !self.lexer.is("delimiter")
            && !matches!(self.lexer.token, Token::End | Token::Unclosed)
        {
            self.lexer.advance()?;
        }
        Ok(())
    }

    fn insert(&mut self, collections: &mut Collections) -> Result<()> {
        self.pass("or replace ignore abort fail rollback low_priority high_priority delayed into")?;
        // As in `GRANT INSERT ON`.
        if self.lexer.is("on") {
            return Ok(());
        }
        let Some(table) = self.table_name()? else { return Ok(()) };
        let listed = self.column_names()?;
        if self.lexer.is("overriding") {
            self.pass("system user value")?;
        }
        let rows = if self.lexer.is_any("values value") {
            Rows::Values
        } else if self.lexer.is("set") {
            Rows::Assignments
        } else if self.lexer.is("select") && self.selects_literals()? {
            Rows::Unread(
                "the rows come from a SELECT, which is not read; load the dump and make it again",
            )
        } else {
            return Ok(());
        };
        self.lexer.advance()?;
        self.start(collections, &table, listed, rows)
    }

    /// Reads a SELECT until it gives a value that could be an identifier.
    fn selects_literals(&mut self) -> Result<bool> {
        while !self.lexer.ends_statement() && !self.lexer.is("insert") {
            if self.lexer.text.bytes().filter(u8::is_ascii_digit).count() >= 7 {
                return Ok(true);
            }
            self.lexer.advance()?;
        }
        Ok(false)
    }

    fn copy(&mut self, collections: &mut Collections) -> Result<()> {
        self.lexer.advance()?;
        let Some(table) = self.table_name()? else { return Ok(()) };
        let listed = self.column_names()?;
        if !self.lexer.is("from") {
            return Ok(());
        }
        self.lexer.advance()?;
        if !self.lexer.is("stdin") {
            return Ok(());
        }
        let mut is_text = true;
        while !self.lexer.ends_statement() {
            is_text &= !self.lexer.is_any("csv binary delimiter");
            self.lexer.advance()?;
        }
        self.pass_line()?;
        if is_text {
            return self.start(collections, &table, listed, Rows::Lines);
        }
        while !self.ends_lines()? && self.pass_line()? {}
        let cause = "the rows are not in COPY's plain text format; save them as a CSV file";
        self.start(collections, &table, listed, Rows::Unread(cause))
    }

    /// Consumes the rest of a line, and says whether there was any.
    fn pass_line(&mut self) -> Result<bool> {
        let length = self.lexer.source.line_length(RECORD_BYTES)?;
        self.lexer.source.consume(length);
        check_row(length).map(|()| length > 0)
    }

    fn start(
        &mut self,
        collections: &mut Collections,
        table: &str,
        listed: Vec<String>,
        rows: Rows,
    ) -> Result<()> {
        self.is_listed = !listed.is_empty();
        self.names = match self.is_listed {
            true => listed,
            false => self.created.get(&table.to_lowercase()).cloned().unwrap_or_default(),
        };
        self.paths.clear();
        self.statement = Some((collections.named(table)?, rows));
        Ok(())
    }

    /// Puts the value that was read last in the statement's column at `position`.
    fn put(
        &mut self,
        id: Id,
        columns: &mut Columns,
        position: usize,
        (shape, at): (Shape, Option<u64>),
    ) -> Result<()> {
        if position == self.paths.len() {
            let table = self.tables.entry(id).or_default();
            let name = self.names.get(position).map_or("", String::as_str);
            let known = match name {
                "" => table.unnamed.get(&position),
                _ => table.named.get(&name.to_lowercase()),
            };
            let path = known.map_or_else(|| columns.positional(position, name), |&it| Ok(it))?;
            match name {
                "" => table.unnamed.insert(position, path),
                _ => table.named.insert(name.to_lowercase(), path),
            };
            self.paths.push(path);
        }
        let (path, value) = (self.paths[position], &self.value);
        columns.locate(value, at);
        if json::opens_as_records(value) && json::fault(value).is_none() {
            columns.put_json(path, value)
        } else if let Some(mut items) = copy::array_of_numbers(value) {
            items.try_for_each(|item| columns.put(path, Shape::Text, item))
        } else {
            columns.put(path, shape, value)
        }
    }

    fn misfit(&self, values: usize) -> Option<&'static str> {
        (self.is_listed && values != self.names.len())
            .then_some("the row does not have one value for each column; look for a stray quote")
    }

    fn values(&mut self, id: Id, columns: &mut Columns) -> Fault {
        const MALFORMED: &str = "the row is not a list of values in brackets; \
                                 look for a stray quote or a missing bracket";
        if self.lexer.is("row") {
            self.lexer.advance()?;
        }
        let (mut count, mut bytes) = (0, 0);
        let mut goes_on = self.lexer.take(b'(')?;
        while goes_on {
            let read = value::read(&mut self.lexer, &mut self.value)?;
            self.put(id, columns, count, read)?;
            (count, bytes) = (count + 1, bytes + self.value.len());
            check_row(bytes)?;
            goes_on = self.lexer.take(b',')?;
        }
        if matches!(self.lexer.token, Token::Unclosed | Token::End) {
            return self.lexer.advance().map(|()| Some(CUT_OFF));
        } else if count == 0 || !self.lexer.take(b')')? {
            return Ok(Some(MALFORMED));
        }
        // A missing comma hides no row.
        if self.lexer.take(b',')? || self.lexer.token == Token::Sign(b'(') {
            self.statement =
                Some((id, Rows::Values)).filter(|_| self.lexer.token != Token::Sign(b';'));
        }
        Ok(self.misfit(count))
    }

    fn assignments(&mut self, id: Id, columns: &mut Columns) -> Fault {
        self.names.clear();
        let mut bytes = 0;
        while let Some(name) = self.name()?
            && self.lexer.take(b'=')?
        {
            check_cell(self.names.len(), 0)?;
            self.names.push(name);
            let read = value::read(&mut self.lexer, &mut self.value)?;
            self.put(id, columns, self.names.len() - 1, read)?;
            bytes += self.value.len();
            check_row(bytes)?;
            self.lexer.take(b',')?;
        }
        Ok(None)
    }

    /// Consumes the line that ends a COPY, if it comes next.
    fn ends_lines(&mut self) -> Result<bool> {
        let length = self.lexer.source.line_length(RECORD_BYTES)?;
        let ends = self.lexer.source.held()[..length].trim_ascii_end() == copy::END;
        self.lexer.source.consume(if ends { length } else { 0 });
        Ok(ends)
    }

    fn line(&mut self, id: Id, columns: &mut Columns) -> Fault {
        let length = self.lexer.source.line_length(RECORD_BYTES)?;
        check_row(length)?;
        let (line, start) =
            (self.lexer.source.held()[..length].to_owned(), self.lexer.source.position());
        self.lexer.source.consume(length);
        let mut count = 0;
        for value in copy::values(line.trim_end_matches(['\n', '\r'])) {
            self.value.clear();
            self.value.push_str(&value);
            let offset =
                value.as_ptr().addr().checked_sub(line.as_ptr().addr()).filter(|it| *it < length);
            self.put(id, columns, count, (Shape::Text, offset.map(|it| start + it as u64)))?;
            count += 1;
        }
        if !line.ends_with('\n') {
            return Ok(Some(CUT_OFF));
        }
        self.statement = Some((id, Rows::Lines));
        Ok(self.misfit(count))
    }
}
