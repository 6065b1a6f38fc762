interface Props {
  label: string;
  step?: number;
}

export function Counter({ label, step = 1 }: Props) {
  const [count, setCount] = useState<number>(0);
  return (
    <button onClick={() => setCount(count + step)}>
      {label}: {count > 9 ? <b>many</b> : count}
    </button>
  );
}
