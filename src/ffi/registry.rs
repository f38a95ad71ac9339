//! The live sessions. A handle is a number that is looked up here, and never handed out twice.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use once_cell::sync::Lazy;

use super::constants::skr_status;
use super::guard::{Outcome, guard, refuse};
use super::types::skr_session;
use crate::{Monitor, Session};

/// Handles look like aligned pointers, and no small number or byte offset from one is another.
const FIRST_HANDLE: usize = 0x1_0000;
const HANDLE_STEP: usize = 16;

pub(super) struct State {
    pub(super) session: Session,
    pub(super) import_warnings: Vec<String>,
    pub(super) added_clips: Vec<String>,
    pub(super) import_figures: u32,
}

struct Entry {
    /// Outside the lock, so that it can be reached while a long call holds that.
    monitor: Monitor,
    /// None once the session is destroyed, for the calls that were already waiting.
    state: Mutex<Option<State>>,
}

#[derive(Default)]
struct Registry {
    live: BTreeMap<usize, Arc<Entry>>,
    created: usize,
}

static REGISTRY: Lazy<Mutex<Registry>> = Lazy::new(Mutex::default);

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn stale<T>(handle: *mut skr_session) -> Outcome<T> {
    if handle.is_null() {
        refuse!(SKR_ERROR_INVALID_HANDLE, "the session handle is null");
    }
    refuse!(
        SKR_ERROR_INVALID_HANDLE,
        "the session handle is not live: it was destroyed, or never created"
    )
}

fn find(handle: *mut skr_session) -> Outcome<Arc<Entry>> {
    let entry = lock(&REGISTRY).live.get(&handle.addr()).cloned();
    entry.map_or_else(|| stale(handle), Ok)
}

pub(super) fn create(session: Session) -> Outcome<*mut skr_session> {
    let mut registry = lock(&REGISTRY);
    let offset = registry.created.checked_mul(HANDLE_STEP);
    let Some(handle) = offset.and_then(|offset| offset.checked_add(FIRST_HANDLE)) else {
        refuse!(
            SKR_ERROR_LIMIT_EXCEEDED,
            "the process has used all {} session handles",
            registry.created
        );
    };
    registry.created += 1;
    let monitor = session.monitor();
    let state = Mutex::new(Some(State {
        session,
        import_warnings: Vec::new(),
        added_clips: Vec::new(),
        import_figures: 0,
    }));
    registry.live.insert(handle, Arc::new(Entry { monitor, state }));
    Ok(std::ptr::without_provenance_mut(handle))
}

/// Returns once the running call, and with it every thread of the session, has ended.
pub(super) fn destroy(handle: *mut skr_session) -> Outcome {
    let mut registry = lock(&REGISTRY);
    let Some(entry) = registry.live.remove(&handle.addr()) else { return stale(handle) };
    if registry.live.is_empty() {
        // An emptied map keeps a node, which unloading the library would leak.
        registry.live = BTreeMap::new();
    }
    drop(registry);
    entry.monitor.close();
    lock(&entry.state).take();
    Ok(())
}

pub(super) fn monitor(handle: *mut skr_session) -> Outcome<Monitor> {
    Ok(find(handle)?.monitor.clone())
}

pub(super) fn with_state(
    handle: *mut skr_session,
    call: impl FnOnce(&mut State) -> Outcome,
) -> skr_status {
    let mut call = Some(call);
    with_state_by_pointer(handle, &mut |state| call.take().map_or(Ok(()), |call| call(state)))
}

/// Not generic, so that the library holds it once and not once for each function.
#[inline(never)]
fn with_state_by_pointer(
    handle: *mut skr_session,
    call: &mut dyn FnMut(&mut State) -> Outcome,
) -> skr_status {
    guard(|| {
        let entry = find(handle)?;
        let mut state = lock(&entry.state);
        let Some(state) = state.as_mut() else { return stale(handle) };
        if entry.state.is_poisoned() {
            state.session.recover();
            entry.state.clear_poison();
        }
        call(state)
    })
}

pub(super) fn with_session(
    handle: *mut skr_session,
    call: impl FnOnce(&mut Session) -> Outcome,
) -> skr_status {
    with_state(handle, |state| call(&mut state.session))
}
