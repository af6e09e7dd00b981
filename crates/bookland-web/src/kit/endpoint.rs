//! Declaring an API route. Its schemas come from its handler's types, so the OpenAPI document
//! cannot drift from the code.

use std::fmt::Display;

use axum::http::{Method, StatusCode};
use bookland_registry::{MAX_PAGE_SIZE, Page, Paging};
use serde::Serialize;
use serde::de::DeserializeOwned;
use utoipa::openapi::path::{Operation, ParameterBuilder, ParameterIn};
use utoipa::openapi::request_body::RequestBodyBuilder;
use utoipa::openapi::schema::{KnownFormat, SchemaFormat};
use utoipa::openapi::{
    ArrayBuilder, Content, ObjectBuilder, RefOr, Required, ResponseBuilder, Schema, Type,
};

use super::route::{Answer, Handler};
use super::shape::{Shape, plain};
use super::{Access, Files, MAX_FILES, Reply, Result, Route, Routes, Visit};

const JSON: &str = "application/json";
pub(crate) const JSON_LINES: &str = "application/jsonl";

/// An API route in the making. One of the methods that take a handler completes it.
#[must_use]
pub(crate) struct Endpoint<'a> {
    routes: &'a mut Routes,
    method: Method,
    path: &'static str,
    access: Access,
    status: StatusCode,
    files: Option<Files>,
    operation: Operation,
}

impl Routes {
    /// Starts an API route, such as `"POST /api/v1/tokens"`. `id` names it in generated clients,
    /// and the path's first word after the version is its heading in the reference.
    pub(crate) fn api(
        &mut self,
        line: &'static str,
        access: Access,
        id: &str,
        summary: &str,
    ) -> Endpoint<'_> {
        let (method, path) = line.split_once(' ').expect("a method, a space and a path");
        let method = method.parse().expect("an HTTP method");
        let mut operation = Operation::new();
        operation.operation_id = Some(id.to_owned());
        operation.summary = Some(summary.to_owned());
        operation.tags = path.split('/').nth(3).map(|tag| vec![tag.to_owned()]);
        let status = StatusCode::OK;
        let endpoint =
            Endpoint { routes: self, method, path, access, status, files: None, operation };
        let names = path.split('/').filter_map(|part| part.strip_prefix('{')?.strip_suffix('}'));
        names.fold(endpoint, |endpoint, name| {
            endpoint.parameter(ParameterIn::Path, name, Required::True, "", text())
        })
    }
}

fn text() -> ObjectBuilder {
    plain(Type::String)
}

fn one_of(words: &[impl Display]) -> ObjectBuilder {
    text().enum_values(Some(words.iter().map(ToString::to_string)))
}

fn bytes() -> ObjectBuilder {
    text().format(Some(SchemaFormat::KnownFormat(KnownFormat::Binary)))
}

fn binary() -> Content {
    Content::new(Some(bytes()))
}

impl<'a> Endpoint<'a> {
    /// What the summary leaves unsaid.
    pub(crate) fn describe(mut self, description: &str) -> Self {
        self.operation.description = Some(description.to_owned());
        self
    }

    /// An optional query parameter, read with [`Visit::optional`].
    pub(crate) fn query(self, name: &str, about: &str) -> Self {
        self.parameter(ParameterIn::Query, name, Required::False, about, text())
    }

    /// A query parameter that is read with [`Visit::required`].
    pub(crate) fn needs(self, name: &str, about: &str) -> Self {
        self.parameter(ParameterIn::Query, name, Required::True, about, text())
    }

    /// An optional query parameter that takes one of a few words.
    pub(crate) fn choice(self, name: &str, about: &str, words: &[impl Display]) -> Self {
        self.parameter(ParameterIn::Query, name, Required::False, about, one_of(words))
    }

    /// A query parameter that must be one of a few words.
    pub(crate) fn needs_choice(self, name: &str, about: &str, words: &[impl Display]) -> Self {
        self.parameter(ParameterIn::Query, name, Required::True, about, one_of(words))
    }

    /// An optional query parameter that is read with [`Visit::flag`].
    pub(crate) fn flag(self, name: &str, about: &str) -> Self {
        self.typed(name, about, Type::Boolean)
    }

    /// An optional query parameter that is not text.
    pub(crate) fn typed(self, name: &str, about: &str, kind: Type) -> Self {
        self.parameter(ParameterIn::Query, name, Required::False, about, plain(kind))
    }

    /// A query parameter that may be repeated, read with [`Visit::values`].
    pub(crate) fn repeated(self, name: &str, about: &str) -> Self {
        let schema = ArrayBuilder::new().items(text());
        self.parameter(ParameterIn::Query, name, Required::False, about, schema)
    }

    /// The handler passes [`Visit::key`] to the registry.
    pub(crate) fn idempotent(self) -> Self {
        let about = "Any text that is unique to this request. A retry with the same key gets the \
                     first answer again and uses no further number.";
        self.parameter(ParameterIn::Header, "Idempotency-Key", Required::False, about, text())
    }

    /// The handler passes [`Visit::version`] to the registry.
    pub(crate) fn versioned(self) -> Self {
        let about = "The `version`, or the ETag, of what you read. If it has changed since, the \
                     answer is 412 and nothing is overwritten.";
        self.parameter(ParameterIn::Header, "If-Match", Required::True, about, text())
    }

    /// Success is 201.
    pub(crate) fn created(self) -> Self {
        Self { status: StatusCode::CREATED, ..self }
    }

    /// The request's body is a file, which [`Visit::upload`] gives.
    pub(crate) fn upload(mut self) -> Self {
        self.files = Some(Files::One);
        self.body("application/octet-stream", binary()).query("name", "The file's name.")
    }

    /// The body is a file, or a form of several, which [`Visit::uploads`] gives.
    pub(crate) fn uploads(self) -> Self {
        let files = ArrayBuilder::new().items(bytes()).max_items(Some(MAX_FILES));
        let form = ObjectBuilder::new().property("file", files).required("file");
        let mut endpoint = Self { files: Some(Files::Several), ..self.upload() };
        if let Some(RefOr::T(body)) = &mut endpoint.operation.request_body {
            body.content.insert("multipart/form-data".to_owned(), Content::new(Some(form)).into());
        }
        endpoint
    }

    /// Completes a route whose handler writes the JSON of a borrowed `O` itself.
    pub(crate) fn writes<O: Shape>(mut self, handler: Handler) -> &'a mut Route {
        let answer = Content::new(Some(self.schema::<O>()));
        self.finish(vec![(JSON, answer)], Box::new(handler))
    }

    /// Completes a route that answers with JSON.
    pub(crate) fn gives<O>(mut self, handler: fn(&Visit) -> Result<O>) -> &'a mut Route
    where
        O: Serialize + Shape + 'static,
    {
        let answer = Content::new(Some(self.schema::<O>()));
        self.finish(vec![(JSON, answer)], Box::new(move |visit| Reply::json(&handler(visit)?)))
    }

    /// Completes a route that takes JSON and answers with JSON.
    pub(crate) fn takes<I, O>(mut self, handler: fn(&Visit, I) -> Result<O>) -> &'a mut Route
    where
        I: DeserializeOwned + Shape + 'static,
        O: Serialize + Shape + 'static,
    {
        let request = Content::new(Some(self.schema::<I>()));
        let answer = Content::new(Some(self.schema::<O>()));
        // What a PUT answers with can be sent back to it, so its further members are let pass.
        let echo = (self.method == Method::PUT).then_some(O::NAME);
        let call = move |visit: &Visit| Reply::json(&handler(visit, visit.json(echo)?)?);
        self.body(JSON, request).finish(vec![(JSON, answer)], Box::new(call))
    }

    /// Completes a route that answers a page at a time. The handler reads [`Visit::paging`].
    pub(crate) fn lists<O>(mut self, handler: fn(&Visit) -> Result<Page<O>>) -> &'a mut Route
    where
        O: Serialize + Shape + 'static,
    {
        let item = self.schema::<O>();
        self.paged(item, Box::new(move |visit| Reply::json(&handler(visit)?)))
    }

    /// Completes a route whose success is 204, with no content.
    pub(crate) fn does(mut self, handler: fn(&Visit) -> Result<()>) -> &'a mut Route {
        self.status = StatusCode::NO_CONTENT;
        let call = move |visit: &Visit| handler(visit).map(|()| Reply::empty(StatusCode::OK));
        self.finish(Vec::new(), Box::new(call))
    }

    /// Completes a route that answers with a file of one of these media types.
    pub(crate) fn sends(self, media_types: &[&str], handler: Handler) -> &'a mut Route {
        let contents = media_types.iter().map(|media_type| (*media_type, binary()));
        self.finish(contents.collect(), Box::new(handler))
    }

    fn schema<T: Shape>(&mut self) -> RefOr<Schema> {
        T::mention(&mut self.routes.schemas)
    }

    fn paged(self, item: RefOr<Schema>, answer: Answer) -> &'a mut Route {
        let next = text().description(Some("The next page's `cursor`. The last page has none."));
        let page = ObjectBuilder::new()
            .property("items", ArrayBuilder::new().items(item))
            .required("items")
            .property("next", next);
        let limit = ObjectBuilder::new()
            .schema_type(Type::Integer)
            .minimum(Some(1))
            .maximum(Some(MAX_PAGE_SIZE))
            .default(Some(Paging::default().size.into()));
        self.query("cursor", "The `next` of the page before.")
            .parameter(ParameterIn::Query, "limit", Required::False, "Items to a page.", limit)
            .finish(vec![(JSON, Content::new(Some(page)))], answer)
    }

    fn parameter(
        mut self,
        place: ParameterIn,
        name: &str,
        required: Required,
        about: &str,
        schema: impl Into<RefOr<Schema>>,
    ) -> Self {
        let parameter = ParameterBuilder::new()
            .name(name)
            .parameter_in(place)
            .required(required)
            .description(Some(about).filter(|about| !about.is_empty()))
            .schema(Some(schema));
        self.operation.parameters.get_or_insert_default().push(parameter.build().into());
        self
    }

    fn body(mut self, media_type: &str, content: Content) -> Self {
        let body = RequestBodyBuilder::new().content(media_type, content);
        self.operation.request_body = Some(body.required(Some(Required::True)).build().into());
        self
    }

    fn finish(mut self, contents: Vec<(&str, Content)>, answer: Answer) -> &'a mut Route {
        let status = self.status;
        let mut success =
            ResponseBuilder::new().description(status.canonical_reason().unwrap_or(""));
        for (media_type, content) in contents {
            success = success.content(media_type, content);
        }
        self.operation.responses.responses.insert(status.as_str().to_owned(), success.into());
        let answer = Box::new(move |visit: &Visit| Ok(answer(visit)?.status(status)));
        self.routes.add(Route {
            files: self.files,
            is_heavy: self.files.is_some(),
            operation: Some(self.operation),
            ..Route::new(self.method, self.path, self.access, answer)
        })
    }
}
