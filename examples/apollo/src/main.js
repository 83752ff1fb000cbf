import { gql } from "@apollo/client";
import { client } from "./client.js";
import { NoteAdded, Notes } from "./notes.graphql";

const AddNote = gql`
  mutation AddNote($text: String!) {
    addNote(text: $text) {
      ...NoteLine
    }
  }
`;

const list = document.querySelector("ul");
const form = document.querySelector("form");

function show({ body, author }) {
  const item = document.createElement("li");
  item.textContent = author ? `${body} (${author})` : body;
  list.append(item);
}

form.onsubmit = async (event) => {
  event.preventDefault();
  await client.mutate({ mutation: AddNote, variables: { text: form.text.value } });
  form.reset();
};

const subscription = client.subscribe({ query: NoteAdded }).subscribe(({ data }) => show(data.noteAdded));
const { data } = await client.query({ query: Notes, fetchPolicy: "network-only" });
list.replaceChildren();
data.notes.forEach(show);

if (import.meta.hot) {
  import.meta.hot.accept();
  import.meta.hot.dispose(() => subscription.unsubscribe());
}
