//! Declaring an API route. Its schemas and parameters come from the types that its handler reads
//! and writes, so the OpenAPI document cannot drift from the code.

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
use utoipa::{IntoParams, ToSchema};

use super::route::{Answer, Handler};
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
    ObjectBuilder::new().schema_type(Type::String)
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

    /// The query's parameters, which the handler reads with [`Visit::parameters`].
    pub(crate) fn query<Q: IntoParams>(mut self) -> Self {
        let parameters = Q::into_params(|| Some(ParameterIn::Query)).into_iter().map(Into::into);
        self.operation.parameters.get_or_insert_default().extend(parameters);
        self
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
                     answer is 412 and nothing is overwritten. `*` overwrites any version.";
        self.parameter(ParameterIn::Header, "If-Match", Required::True, about, text())
    }

    /// Success is 201.
    pub(crate) fn created(self) -> Self {
        Self { status: StatusCode::CREATED, ..self }
    }

    /// The request's body is a file, which [`Visit::upload`] gives.
    pub(crate) fn upload(mut self) -> Self {
        self.files = Some(Files::One);
        self.body("application/octet-stream", binary()).parameter(
            ParameterIn::Query,
            "name",
            Required::False,
            "The file's name.",
            text(),
        )
    }

    /// The body is a file, or a form of several, which [`Visit::uploads`] gives.
    pub(crate) fn uploads(self) -> Self {
        let files = ArrayBuilder::new().items(bytes()).max_items(Some(MAX_FILES));
        self.upload_or_form(ObjectBuilder::new().property("file", files).required("file"))
    }

    /// The body is a file, or a form with that as `file` and perhaps one more.
    pub(crate) fn upload_beside(self, other: &str) -> Self {
        self.upload_or_form(
            ObjectBuilder::new()
                .property("file", bytes())
                .required("file")
                .property(other, bytes()),
        )
    }

    /// The body is a form with these files, which [`Visit::upload_named`] gives.
    pub(crate) fn named_uploads(self, names: &[&str]) -> Self {
        let form = names
            .iter()
            .fold(ObjectBuilder::new(), |form, name| form.property(*name, bytes()).required(*name));
        Self {
            files: Some(Files::Several),
            ..self.body("multipart/form-data", Content::new(Some(form)))
        }
    }

    fn upload_or_form(self, form: ObjectBuilder) -> Self {
        let mut endpoint = Self { files: Some(Files::Several), ..self.upload() };
        if let Some(RefOr::T(body)) = &mut endpoint.operation.request_body {
            body.content.insert("multipart/form-data".to_owned(), Content::new(Some(form)).into());
        }
        endpoint
    }

    /// Completes a route whose handler writes the JSON of a borrowed `O` itself.
    pub(crate) fn writes<O: ToSchema>(mut self, handler: Handler) -> &'a mut Route {
        let answer = Content::new(Some(self.schema::<O>()));
        self.finish(vec![(JSON, answer)], Box::new(handler))
    }

    /// Completes a route that answers with JSON.
    pub(crate) fn gives<O>(mut self, handler: fn(&Visit) -> Result<O>) -> &'a mut Route
    where
        O: Serialize + ToSchema + 'static,
    {
        let answer = Content::new(Some(self.schema::<O>()));
        self.finish(vec![(JSON, answer)], Box::new(move |visit| Reply::json(&handler(visit)?)))
    }

    /// Completes a route that takes JSON and answers with JSON.
    pub(crate) fn takes<I, O>(mut self, handler: fn(&Visit, I) -> Result<O>) -> &'a mut Route
    where
        I: DeserializeOwned + ToSchema + 'static,
        O: Serialize + ToSchema + 'static,
    {
        let request = Content::new(Some(self.schema::<I>()));
        let answer = Content::new(Some(self.schema::<O>()));
        // What a PUT answers with can be sent back to it, so its further members are let pass.
        let echo = (self.method == Method::PUT).then(O::name);
        let call = move |visit: &Visit| Reply::json(&handler(visit, visit.json(echo.as_deref())?)?);
        self.body(JSON, request).finish(vec![(JSON, answer)], Box::new(call))
    }

    /// Completes a route that answers a page at a time. The handler reads [`Visit::paging`].
    pub(crate) fn lists<O>(mut self, handler: fn(&Visit) -> Result<Page<O>>) -> &'a mut Route
    where
        O: Serialize + ToSchema + 'static,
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
        let content = |media_type| match media_type {
            JSON => Content::new(Some(ObjectBuilder::new())),
            _ => binary(),
        };
        let contents = media_types.iter().map(|&media_type| (media_type, content(media_type)));
        self.finish(contents.collect(), Box::new(handler))
    }

    fn schema<T: ToSchema>(&mut self) -> RefOr<Schema> {
        self.routes.schemas.mention::<T>()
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
        let cursor = "The `next` of the page before.";
        self.parameter(ParameterIn::Query, "cursor", Required::False, cursor, text())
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
            work: self.files.map(|_| super::Work::Upload),
            operation: Some(self.operation),
            ..Route::new(self.method, self.path, self.access, answer)
        })
    }
}
