import { useEffect, useState } from "preact/hooks";
import { reachable } from "../api/client";

interface Loaded<Value> {
  /** While a newer one is on its way, the one before, so that a view does not flicker. */
  value?: Value;
  error?: Error;
}

/** Fetches again whenever `key` changes, and when the server comes back. A null key fetches nothing. */
export function useLoaded<Value>(key: string | null, load: () => Promise<Value>): Loaded<Value> {
  const [loaded, setLoaded] = useState<Loaded<Value>>({});
  const online = reachable.value;
  useEffect(() => {
    if (key === null || !online) return;
    let wanted = true;
    load().then(
      (value) => wanted && setLoaded({ value }),
      (error: unknown) => wanted && setLoaded({ error: error as Error }),
    );
    return () => (wanted = false);
  }, [key, online]);
  return key === null ? {} : loaded;
}
