import gql from "graphql-tag";

export { Product } from "./product.graphql";

export const Me = gql`
  query Me {
    me {
      name
      email
    }
  }
`;
