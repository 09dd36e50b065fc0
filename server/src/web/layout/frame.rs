//! What stands around every page. Written into `base.html`, it would be compiled anew for each page.

use askama::Template;

use super::Layout;

macro_rules! parts {
    ($($method:ident: $name:ident in $path:literal,)*) => {$(
        #[derive(Template)]
        #[template(path = $path)]
        pub(crate) struct $name<'a> {
            layout: &'a Layout,
        }

        impl Layout {
            pub(crate) fn $method(&self) -> $name<'_> {
                $name { layout: self }
            }
        }
    )*};
}

parts! {
    header: Header in "frame/header.html",
    notices: Notices in "frame/notices.html",
    footer: Footer in "frame/footer.html",
}
