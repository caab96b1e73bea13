//! Occlusion queries (section 4.1.7).

use super::{Context, Dirty};
use crate::gl::Command;
use crate::gl::enums::{QueryObjectQuery, QueryTarget, QueryTargetQuery};
use crate::gl::fault::{GlError, InvalidOperation, require};
use crate::gl::value::{ToValue, Value};
use crate::gpu::OcclusionQuery;
use crate::object::Names;

#[derive(Default)]
pub(super) struct Queries {
    pub names: Names<(QueryTarget, OcclusionQuery)>,
    pub active: Option<(u32, OcclusionQuery)>,
    begun: u64,
}

impl Queries {
    fn active_name(&self) -> Option<u32> {
        self.active.as_ref().map(|(name, _)| *name)
    }

    fn active_for(&self, target: QueryTarget) -> Option<u32> {
        self.active_name().filter(|&name| self.names.get(name).is_some_and(|(own, _)| own == target))
    }
}

impl Context {
    /// Reserves names for query objects.
    #[doc(alias = "glGenQueries")]
    pub fn gen_queries(&mut self, count: u32) -> Result<Vec<u32>, GlError> {
        self.query(Command::GenQueries, |gl| gl.queries.names.generate(count))
    }

    /// Deletes query objects, ending one that is active.
    #[doc(alias = "glDeleteQueries")]
    pub fn delete_queries(&mut self, names: &[u32]) {
        self.execute(Command::DeleteQueries, |gl| {
            names.iter().for_each(|&name| drop(gl.queries.names.remove(name)));
            if gl.queries.active.take_if(|(name, _)| names.contains(name)).is_some() {
                gl.engine.mark_dirty(Dirty::STATE);
            }
            Ok(())
        });
    }

    /// Whether `name` is a query object's.
    #[doc(alias = "glIsQuery")]
    pub fn is_query(&mut self, name: u32) -> Result<bool, GlError> {
        self.query(Command::IsQuery, |gl| Ok(gl.queries.names.get(name).is_some()))
    }

    /// Starts counting the samples that pass the depth test.
    #[doc(alias = "glBeginQuery")]
    pub fn begin_query(&mut self, target: QueryTarget, name: u32) {
        self.command(Command::BeginQuery, move |gl| {
            require(name != 0 && gl.queries.active.is_none(), InvalidOperation, "the name is 0, or a query is active")?;
            let is_alike = gl.queries.names.get(name).is_none_or(|(own, _)| own == target);
            require(is_alike, InvalidOperation, "the query belongs to another target")?;
            gl.queries.begun += 1;
            let occlusion = OcclusionQuery::new(gl.queries.begun);
            gl.queries.names.insert(name, (target, occlusion.clone()));
            gl.queries.active = Some((name, occlusion));
            gl.engine.mark_dirty(Dirty::STATE);
            Ok(())
        });
    }

    /// Stops counting.
    #[doc(alias = "glEndQuery")]
    pub fn end_query(&mut self, target: QueryTarget) {
        self.command(Command::EndQuery, move |gl| {
            require(gl.queries.active_for(target).is_some(), InvalidOperation, "no query is active")?;
            gl.queries.active = None;
            gl.engine.mark_dirty(Dirty::STATE);
            Ok(())
        });
    }

    /// The width of the count, or the active query.
    #[doc(alias = "glGetQueryiv")]
    pub fn get_query(&mut self, target: QueryTarget, query: QueryTargetQuery) -> Result<Value, GlError> {
        self.query(Command::GetQuery, |gl| {
            Ok(match query {
                QueryTargetQuery::CounterBits if target == QueryTarget::AnySamplesPassed => 1.to_value(),
                QueryTargetQuery::CounterBits => u32::BITS.to_value(),
                QueryTargetQuery::CurrentQuery => gl.queries.active_for(target).unwrap_or(0).to_value(),
            })
        })
    }

    /// A query's count, waiting for it; or whether it is ready.
    #[doc(alias = "glGetQueryObjectuiv")]
    pub fn get_query_object(&mut self, name: u32, query: QueryObjectQuery) -> Result<Value, GlError> {
        self.query(Command::GetQueryObject, |gl| {
            let ended = gl.queries.names.get(name).filter(|_| gl.queries.active_name() != Some(name));
            let (target, occlusion) = ended.ok_or(InvalidOperation.because("no such query has ended"))?;
            let samples = gl.engine.batcher.query_result(&occlusion, query == QueryObjectQuery::Result)?;
            let most = if target == QueryTarget::AnySamplesPassed { 1 } else { u32::MAX.into() };
            Ok(match query {
                QueryObjectQuery::Result => samples.unwrap_or(0).min(most).to_value(),
                QueryObjectQuery::ResultAvailable => samples.is_some().to_value(),
            })
        })
    }
}
