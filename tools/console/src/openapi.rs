//! The table of routes as an OpenAPI 3.1 document.

use serde_json::{Map, Value, json};

use crate::app::App;
use crate::guard::CSRF_HEADER;
use crate::reply::JSON;
use crate::routes::{self, Access, Content, Field, Route, Type};

const ABOUT: &str = "Prices, rates and cash are decimal strings, quantities are numbers, and times are RFC 3339. \
                     `x-roles` lists who may use each operation.";
const REFUSALS: [(u16, &str); 10] = [
    (400, "A parameter or the body is wrong."),
    (401, "There is no login or it has ended, or the password is wrong."),
    (403, "The role may not do this, the CSRF token is wrong, or the request comes from another site."),
    (404, "There is no such segment, table, instrument or file."),
    (408, "The body came too slowly."),
    (413, "The body is too long."),
    (415, "The body is not JSON."),
    (421, "The console does not answer to this host name."),
    (429, "Too many requests, commands, streams or failed logins. Retry-After says how long to wait."),
    (503, "The console is full, or the segment has stopped."),
];

pub(crate) fn describe(app: &App) -> Value {
    let mut paths = json!({});
    for (group, route) in routes::grouped(&app.mode) {
        paths[route.path.replace('*', "")][if route.is_post { "post" } else { "get" }] =
            operation(group, route);
    }
    let error = content(Content::Json(&[("error", Type::Text, "The cause, in plain words.")]));
    let refusal = |(status, about): (u16, &str)| {
        (status.to_string(), json!({ "description": about, "content": error }))
    };
    json!({
        "openapi": "3.1.0",
        "info": { "title": "Cedola", "version": env!("CARGO_PKG_VERSION"), "description": ABOUT },
        "paths": paths,
        "components": {
            "responses": Map::from_iter(REFUSALS.map(refusal)),
            "securitySchemes": {
                "login": { "type": "apiKey", "in": "cookie", "name": app.cookie_name },
                "csrf": { "type": "apiKey", "in": "header", "name": CSRF_HEADER },
            },
        },
    })
}

fn operation(group: &str, route: &Route) -> Value {
    let has_body = !matches!(route.body, Content::Nothing);
    let mut responses = json!({ "200": { "description": "The answer.", "content": content(route.answer) } });
    for (status, _) in REFUSALS.into_iter().filter(|it| has_body || !matches!(it.0, 408 | 413 | 415)) {
        responses[status.to_string()] = json!({ "$ref": format!("#/components/responses/{status}") });
    }
    let public = match route.access {
        Access::Anyone => Some("public"),
        Access::Monitors => Some("monitor"),
        _ => None,
    };
    let login = if route.needs_csrf() { json!({ "login": [], "csrf": [] }) } else { json!({ "login": [] }) };
    let words =
        route.path.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !matches!(*it, "" | "api"));
    let id: Vec<_> = [if route.is_post { "post" } else { "get" }].into_iter().chain(words).collect();
    let mut operation = json!({
        "operationId": id.join("_"),
        "tags": [group],
        "summary": route.summary,
        "x-roles": public.into_iter().chain(route.access.roles().iter().map(|it| it.as_str())).collect::<Value>(),
        "security": public.map(|_| json!({})).into_iter().chain([login]).collect::<Value>(),
        "parameters": route.params.iter().map(|field| parameter(route, field)).collect::<Value>(),
        "responses": responses,
    });
    if has_body {
        operation["requestBody"] = json!({ "required": true, "content": content(route.body) });
    }
    operation
}

fn parameter(route: &Route, &(name, kind, about): &Field) -> Value {
    let place = if route.path.contains(&format!("{name}}}")) { "path" } else { "query" };
    json!({
        "name": name.trim_end_matches('?'), "in": place, "required": !name.ends_with('?'),
        "description": about, "schema": schema(kind),
    })
}

fn content(content: Content) -> Value {
    let property = |&(name, kind, about): &Field| {
        let mut schema = schema(kind);
        schema["description"] = about.into();
        if name.ends_with('?') {
            schema["type"] = json!([schema["type"], "null"]);
        }
        (name.trim_end_matches('?').to_owned(), schema)
    };
    match content {
        Content::Nothing => json!({}),
        Content::Other(media_type) => json!({ media_type: {} }),
        Content::Json(fields) => json!({ JSON: { "schema": {
            "type": "object",
            "properties": fields.iter().map(property).collect::<Map<_, _>>(),
            "required": fields.iter().map(|it| it.0).filter(|name| !name.ends_with('?')).collect::<Value>(),
        } } }),
    }
}

fn schema(kind: Type) -> Value {
    match kind {
        Type::Text => json!({ "type": "string" }),
        Type::Word(words) => json!({ "type": "string", "enum": words }),
        Type::Decimal => json!({ "type": "string", "format": "decimal" }),
        Type::Date => json!({ "type": "string", "format": "date" }),
        Type::Time => json!({ "type": "string", "format": "date-time" }),
        Type::Integer => json!({ "type": "integer" }),
        Type::Flag => json!({ "type": "boolean" }),
        Type::Object => json!({ "type": "object" }),
        Type::List => json!({ "type": "array", "items": {} }),
    }
}
