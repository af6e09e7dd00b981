//! The table of routes.

use axum::http::Method;
use bookland_registry::accounts::Limit;
use utoipa::openapi::path::Operation;

use super::schemas::Schemas;
use super::{Files, Result, Visit};

/// Who gets as far as the handler. The registry still decides what each actor may do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    /// Anyone, even before the registry is set up.
    Always,
    Public,
    /// Anyone, in an agency's registry.
    Applicant,
    SignedIn,
    /// A publisher's owner, staff or an administrator.
    Owner,
    /// Staff or an administrator, in an agency's registry.
    Staff,
    Administrator,
}

/// The kinds of long work, which take turns apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Work {
    Upload,
    Download,
}

pub(crate) type Handler = fn(&Visit) -> Result;
pub(super) type Answer = Box<dyn Fn(&Visit) -> Result + Send + Sync>;

pub(crate) struct Route {
    pub method: Method,
    pub path: &'static str,
    pub access: Access,
    pub answer: Answer,
    /// The page to show again when a form is refused.
    pub origin: Option<Handler>,
    pub limit: Option<Limit>,
    pub files: Option<Files>,
    pub work: Option<Work>,
    /// It answers at once, and without the registry.
    pub is_static: bool,
    /// Its form creates something, and so must not be obeyed twice.
    pub creates: bool,
    pub operation: Option<Operation>,
}

impl Route {
    pub(crate) fn new(method: Method, path: &'static str, access: Access, answer: Answer) -> Self {
        Self {
            method,
            path,
            access,
            answer,
            origin: None,
            limit: None,
            files: None,
            work: None,
            is_static: false,
            creates: false,
            operation: None,
        }
    }

    /// Has a repeat of the form create nothing more. See [`Visit::once`].
    pub(crate) fn once(&mut self) -> &mut Self {
        self.creates = true;
        self
    }

    /// Counts each request against the client's address.
    pub(crate) fn limit(&mut self, limit: Limit) -> &mut Self {
        self.limit = Some(limit);
        self
    }

    /// Lets the request carry a file, which [`Visit::upload`] then gives.
    pub(crate) fn upload(&mut self) -> &mut Self {
        self.files = Some(Files::One);
        self.heavy_with(Work::Upload)
    }

    /// Lets the request carry several files, which [`Visit::uploads`] then gives.
    pub(crate) fn uploads(&mut self) -> &mut Self {
        self.files = Some(Files::Several);
        self.heavy_with(Work::Upload)
    }

    /// As [`upload`](Self::upload), for a document of an application.
    pub(crate) fn document(&mut self) -> &mut Self {
        self.files = Some(Files::Document);
        self.heavy_with(Work::Upload)
    }

    /// Makes long work, such as an export, take turns, so that pages stay quick.
    pub(crate) fn heavy(&mut self) -> &mut Self {
        self.heavy_with(Work::Download)
    }

    pub(crate) fn heavy_with(&mut self, work: Work) -> &mut Self {
        self.work = Some(work);
        self
    }
}

#[derive(Default)]
pub(crate) struct Routes {
    pub all: Vec<Route>,
    pub schemas: Schemas,
}

impl Routes {
    pub(super) fn add(&mut self, route: Route) -> &mut Route {
        self.all.push_mut(route)
    }

    /// A page or a download. `{name}` in the path is read with [`Visit::path`].
    pub(crate) fn get(&mut self, path: &'static str, access: Access, show: Handler) -> &mut Route {
        self.add(Route::new(Method::GET, path, access, Box::new(show)))
    }

    /// Where a form is sent. If `submit` is refused, `origin` is shown again with what was typed
    /// and with each problem beside its field.
    pub(crate) fn post(
        &mut self,
        path: &'static str,
        access: Access,
        origin: Handler,
        submit: Handler,
    ) -> &mut Route {
        let route = Route::new(Method::POST, path, access, Box::new(submit));
        self.add(Route { origin: Some(origin), ..route })
    }

    /// A page whose form is sent to its own address. Gives the route that receives the form.
    pub(crate) fn form(
        &mut self,
        path: &'static str,
        access: Access,
        show: Handler,
        submit: Handler,
    ) -> &mut Route {
        self.get(path, access, show);
        self.post(path, access, show, submit)
    }
}
