import { Box, Text } from "ink";

export function Row({ name, price }: { name: string; price: number }) {
  return (
    <Box justifyContent="space-between">
      <Text>{name}</Text>
      <Text>{price}</Text>
    </Box>
  );
}
