// The server's routes, as docs/viewer-api.md describes them.

export function address(route, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== null && value !== undefined);
  return `api/${route}?${new URLSearchParams(given)}`;
}

export async function call(route, query, options) {
  const response = await fetch(address(route, query), options);
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

export const doubles = async route => new Float64Array(await (await call(route)).arrayBuffer());

export const get = async (route, query, options) => (await call(route, query, options)).json();

/** Wraps a job so that one runs at a time, and calls made meanwhile collapse into one more run. */
export function latest(job, onError) {
  let running = false, again = false;
  return async () => {
    again = true;
    if (running) return;
    running = true;
    while (again) {
      again = false;
      await job().catch(onError);
    }
    running = false;
  };
}
