/**
 * Iterates over what `produce` gives, which keeps its transaction open meanwhile. `give` settles when
 * the next item is wanted. It throws if none will be, and the iteration ends once `produce` has.
 */
export async function* handedOver<Item>(
  produce: (give: (item: Item) => Promise<void>) => Promise<void>,
): AsyncGenerator<Item> {
  interface Offer {
    readonly item: Item;
    resume(): void;
    stop(reason: Error): void;
  }
  let offer!: (offer: Offer | undefined) => void;
  let fail!: (error: unknown) => void;
  const nextOffer = () =>
    new Promise<Offer | undefined>((resolve, reject) => {
      [offer, fail] = [resolve, reject];
    });
  let awaited = nextOffer();
  const give = (item: Item) => new Promise<void>((resume, stop) => offer({ item, resume, stop }));
  const ended = produce(give).then(
    () => offer(undefined),
    (error) => fail(error),
  );
  for (let current = await awaited; current; current = await awaited) {
    let isWanted = false;
    try {
      yield current.item;
      isWanted = true;
    } finally {
      if (!isWanted) {
        current.stop(new Error('no more is wanted'));
        await ended;
      }
    }
    awaited = nextOffer();
    current.resume();
  }
}
